#include "workspace/regions.h"

#include <algorithm>
#include <span>
#include <string_view>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "syntax/scan.h"
#include "syntax/walk.h"

namespace relata::workspace {
namespace {

/// `shift` is modulo 2^32, so that it can move tokens back too.
void appendShifted(std::span<const Token> tokens, std::uint32_t shift, std::vector<Token>& to) {
  for (Token token : tokens) {
    token.begin += shift;
    token.end += shift;
    to.push_back(token);
  }
}

std::shared_ptr<FormFacts> factsOf(const Datum& form) {
  static const Symbol assignment("set!");
  auto facts = std::make_shared<FormFacts>();
  std::vector<Symbol>& mentions = facts->mentions;
  walkDatum(form, [&](const Datum& datum) {
    if (datum.isSymbol()) mentions.push_back(datum.name);
  });
  std::ranges::sort(mentions, {}, &Symbol::hash);
  mentions.erase(std::unique(mentions.begin(), mentions.end()), mentions.end());

  const std::string_view head = headOf(form);
  const bool isDefinition =
      head == "define" || head == "defrel" || head == "defmatche" || head == "define-relation";
  if (isDefinition && form.items.size() > 1) {
    const Datum* name = form.items[1];
    while (!name->items.empty()) name = name->items.front();
    facts->defines = name->name;
  }
  const bool isInert = head == "run" || head == "run*" || head.starts_with("test") ||
                       head.starts_with("check-") || head == "display" || head == "newline";
  facts->hasUnknownReach =
      !(isDefinition || isInert) || std::ranges::find(mentions, assignment) != mentions.end();
  return facts;
}

/// Where the region of a form that is not the last ends.
std::uint32_t endOfRegion(const Document& document, std::size_t form) {
  const std::string_view upToNext =
      document.file->text().substr(0, document.forms[form + 1]->span.begin);
  const auto end = static_cast<std::uint32_t>(
      std::min(upToNext.find_first_of("\r\n", document.forms[form]->span.end), upToNext.size()));
  const auto comment = std::ranges::upper_bound(document.comments, end, {}, &Span::end);
  return comment != document.comments.end() && comment->begin < end ? comment->end : end;
}

std::string_view textOfRegion(const Regions& regions, std::size_t index) {
  return Span{regions.file.get(), regions.beginOf(index), regions.items[index].end}.text();
}

/// Puts regions for the forms of `middle` between the `kept` ends of `before`. The new ones lack
/// their facts.
Regions spliced(const Document& middle, const Regions& before, SharedEnds kept) {
  const auto size = static_cast<std::uint32_t>(middle.file->text().size());
  Regions after{middle.file, {before.items.begin(), before.items.begin() + kept.front}};
  for (std::size_t form = 0; form < middle.forms.size(); ++form) {
    after.items.push_back({form + 1 < middle.forms.size() ? endOfRegion(middle, form) : size});
  }
  for (std::size_t index = before.items.size() - kept.back; index < before.items.size(); ++index) {
    const std::uint32_t growth = size - before.items.back().end;
    after.items.back().end = before.beginOf(index) + growth;
    after.items.push_back({size, false, before.items[index].facts});
  }
  for (const Diagnostic& fault : middle.faults) {
    if (!after.items.empty()) after.items[after.indexAt(fault.span.begin)].repaired = true;
  }
  return after;
}

/// `middle` holds the forms between the ends that `shared` starts with. Those ends then grow over
/// the regions that are the same as before.
Regions regionsAround(const Document& middle, const Regions& before, SharedEnds& shared) {
  Regions after = spliced(middle, before, shared);
  const std::size_t firstForm = shared.front;
  const auto inherits = [&](std::size_t from, std::size_t to) {
    const bool isSame = !before.items[from].repaired && !after.items[to].repaired &&
                        textOfRegion(before, from) == textOfRegion(after, to);
    if (isSame) after.items[to].facts = before.items[from].facts;
    return isSame;
  };
  const std::size_t most = std::min(before.items.size(), after.items.size());
  while (shared.front + shared.back < most && inherits(shared.front, shared.front)) ++shared.front;
  while (shared.front + shared.back < most &&
         inherits(before.items.size() - 1 - shared.back, after.items.size() - 1 - shared.back)) {
    ++shared.back;
  }
  const auto tokenAt = [&](std::uint32_t offset) {
    return std::ranges::lower_bound(middle.tokens, offset, {}, &Token::begin);
  };
  for (std::size_t index = shared.front; index + shared.back < after.items.size(); ++index) {
    const std::shared_ptr<FormFacts> facts = factsOf(*middle.forms[index - firstForm]);
    const std::uint32_t begin = after.beginOf(index);
    appendShifted({tokenAt(begin), tokenAt(after.items[index].end)}, -begin, facts->tokens);
    after.items[index].facts = facts;
  }
  return after;
}

/// The regions that need no reading: all but those with a change or a fault, those between them,
/// and one more on each side, into which a changed form may run.
SharedEnds untouchedEnds(const Regions& before, std::string_view text) {
  const std::string_view oldText = before.file->text();
  const std::uint32_t changeBegin = sharedBytes(oldText, text, false);
  const std::uint32_t sameAtEnd =
      sharedBytes(oldText.substr(changeBegin), text.substr(changeBegin), true);
  std::size_t first = before.indexAt(changeBegin);
  std::size_t last = before.indexAt(before.items.back().end - sameAtEnd);
  for (std::size_t index = 0; index < before.items.size(); ++index) {
    if (!before.items[index].repaired) continue;
    first = std::min(first, index);
    last = std::max(last, index);
  }
  return {std::max<std::size_t>(first, 1) - 1,
          before.items.size() - std::min(last + 2, before.items.size())};
}

}  // namespace

std::size_t Regions::indexAt(std::uint32_t offset) const {
  const auto found = std::ranges::upper_bound(items, offset, {}, &Region::end);
  return std::min(static_cast<std::size_t>(found - items.begin()), items.size() - 1);
}

Regions regionsOf(const Document& document, const Regions& before) {
  SharedEnds shared;
  return regionsAround(document, before, shared);
}

std::optional<Regions> regionsAfterEdit(const std::shared_ptr<const SourceFile>& file,
                                        const Regions& before, SharedEnds& shared) {
  const std::string_view text = file->text();
  if (before.items.empty() || text.size() > limits::fileBytes ||
      text.find("#!fold-case") != text.npos)
    return std::nullopt;
  shared = untouchedEnds(before, text);
  const std::uint32_t begin = before.beginOf(shared.front);
  const std::uint32_t bytesAfter =
      before.items.back().end - before.beginOf(before.items.size() - shared.back);
  const std::string_view changed = text.substr(begin, text.size() - bytesAfter - begin);
  if (changed.size() > text.size() / 2 || (shared.back > 0 && changed.find("#!eof") != text.npos))
    return std::nullopt;

  std::vector<Token> tokens;
  appendShifted(scanTokens(changed, nullptr), begin, tokens);
  const auto mayTakeInTheRest = [](const Token& token) {
    return token.isUnclosed() || token.kind == TokenKind::TooDeep;
  };
  if (std::ranges::any_of(tokens, mayTakeInTheRest)) return std::nullopt;
  const std::shared_ptr<const Document> middle = readExcerpt(file, std::move(tokens));
  if (middle->forms.empty()) return std::nullopt;
  return regionsAround(*middle, before, shared);
}

std::shared_ptr<const Document> readRegions(const Regions& regions,
                                            const std::vector<bool>& chosen) {
  std::vector<Token> tokens;
  for (std::size_t index = 0; index < chosen.size(); ++index) {
    if (chosen[index])
      appendShifted(regions.items[index].facts->tokens, regions.beginOf(index), tokens);
  }
  return readExcerpt(regions.file, std::move(tokens));
}

}  // namespace relata::workspace
