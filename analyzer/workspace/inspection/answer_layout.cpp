#include "workspace/inspection/answer_layout.h"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "base/text.h"
#include "syntax/style.h"
#include "workspace/inspection/answer_parts.h"
#include "workspace/inspection/numerals.h"
#include "workspace/inspection/rich_text.h"

namespace relata::workspace {
namespace {

constexpr std::string_view nameSeparator = " = ";
/// With less room than this, breaking a term into lines no longer helps.
constexpr std::size_t narrowestRoom = 12;
/// The operands of a longer head start on the next line.
constexpr std::size_t longestAlignedHead = 8;

/// A term as it will be written: an atom, or else an opening text, its items and `)`.
struct TermText {
  std::string text;
  std::vector<TermText> items = {};
  /// On one line.
  std::size_t width = text.size();

  TermText after(std::string_view prefix) && {
    text.insert(0, prefix);
    width += prefix.size();
    return std::move(*this);
  }
};

enum class Numerals : std::uint8_t { AsWritten, Positive, WithZero };

TermText termTextOf(const Datum& term, Numerals numerals) {
  if (numerals == Numerals::WithZero && mayBeZeroNumeral(term)) return {"0"};
  if (numerals != Numerals::AsWritten) {
    if (const auto number = positiveNumeral(term)) return {std::to_string(*number)};
    const auto isNumeral = [](const Datum* item) { return positiveNumeral(*item).has_value(); };
    numerals = std::ranges::any_of(term.items, isNumeral) ? Numerals::WithZero : Numerals::Positive;
  }
  if (!term.isList() || term.items.empty()) return {std::string(term.span.text())};
  if (term.abbreviated) {
    const Datum& quoted = *term.items.back();
    return termTextOf(quoted, numerals)
        .after(term.span.text().substr(0, quoted.span.begin - term.span.begin));
  }
  TermText list{"("};
  for (const Datum* item : term.items) list.items.push_back(termTextOf(*item, numerals));
  if (term.tail != nullptr) list.items.push_back(termTextOf(*term.tail, numerals).after(". "));
  for (const TermText& item : list.items) list.width += item.width + 1;
  return list;
}

class TermWriter {
 public:
  explicit TermWriter(std::size_t width) : width_(width) {}

  std::string operator()(const TermText& term) && {
    write(term, 0);
    return std::move(text_);
  }

 private:
  std::size_t column() const { return text_.size() - lineStart_; }
  bool fits(std::size_t more) const { return column() + more <= width_; }

  /// `closing` brackets follow the term on its last line.
  void write(const TermText& term, std::size_t closing) {
    const bool isFlat = fits(term.width + closing) || !fits(narrowestRoom);
    text_ += term.text;
    if (term.items.empty()) return;
    const TermText& head = term.items.front();
    const bool fills = std::ranges::all_of(term.items, &TermWriter::isAtom);
    const bool hasBody = isAtom(head) && operandsBeforeBody(head.text).has_value();
    const bool aligns = isAtom(head) && !fills && head.width <= longestAlignedHead;
    const std::size_t indent = column() + (hasBody ? 1 : (aligns ? head.width + 1 : 0));
    for (std::size_t index = 0; index < term.items.size(); ++index) {
      const TermText& item = term.items[index];
      const std::size_t after = index + 1 == term.items.size() ? closing + 1 : 0;
      if (isFlat || (index == 1 && aligns) || (fills && fits(1 + item.width + after))) {
        if (index > 0) text_ += ' ';
      } else if (index > 0) {
        text_ += '\n';
        lineStart_ = text_.size();
        text_.append(indent, ' ');
      }
      write(item, after);
    }
    text_ += ')';
  }

  static bool isAtom(const TermText& term) { return term.items.empty(); }

  std::size_t width_;
  std::string text_;
  std::size_t lineStart_ = 0;
};

AnswerValue layOutValue(std::string_view variable, const Datum& term, Numerals numerals,
                        std::size_t width) {
  const std::size_t room = width - std::min(width / 2, variable.size() + nameSeparator.size());
  AnswerValue value{std::string(variable), TermWriter(room)(termTextOf(term, Numerals::AsWritten)),
                    TermWriter(room)(termTextOf(term, numerals))};
  if (value.withNumbers == value.text) value.withNumbers.clear();
  return value;
}

}  // namespace

std::vector<LaidOutAnswer> layOutAnswers(const Program& program, const core::Run& query,
                                         std::span<const std::string> answers, std::size_t width) {
  std::vector<std::optional<AnswerParts>> read;
  bool hasNumerals = false;
  for (const std::string& answer : answers) {
    const auto& parts = read.emplace_back(partsOfAnswer(program, query, answer));
    hasNumerals |= parts && std::ranges::any_of(parts->values, [](const Datum* value) {
                     return positiveNumeral(*value).has_value();
                   });
  }
  std::vector<LaidOutAnswer> laidOut(answers.size());
  for (std::size_t index = 0; index < answers.size(); ++index) {
    const std::optional<AnswerParts>& parts = read[index];
    if (!parts) {
      laidOut[index].values.push_back({"", answers[index]});
      continue;
    }
    for (std::size_t at = 0; at < parts->values.size(); ++at) {
      laidOut[index].values.push_back(
          layOutValue(query.variables[at]->name.text(), *parts->values[at],
                      hasNumerals ? Numerals::WithZero : Numerals::Positive, width));
    }
    laidOut[index].constraints = constraintsInWords(*parts);
  }
  return laidOut;
}

std::vector<std::string> linesOfAnswer(const LaidOutAnswer& answer, std::size_t width) {
  std::vector<std::string> lines;
  for (const AnswerValue& value : answer.values) {
    std::string margin = value.variable.empty() ? "" : value.variable + std::string(nameSeparator);
    for (const std::string& line : linesOf(value.text)) {
      lines.push_back(margin + line);
      margin.assign(margin.size(), ' ');
    }
  }
  if (std::string joined = join(lines, "   ");
      lines.size() == answer.values.size() && joined.size() <= width) {
    lines = {std::move(joined)};
  }
  std::string_view lead = "  ; where ";
  for (const std::string& constraint : answer.constraints) {
    if (lead.empty() && lines.back().size() + constraint.size() < width) {
      lines.back() += "; " + constraint;
    } else {
      lines.push_back(std::string(lead.empty() ? "  ;   " : lead) + constraint);
    }
    lead = {};
  }
  return lines;
}

}  // namespace relata::workspace
