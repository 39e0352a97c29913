#include "rules/types/slip_report.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/text.h"
#include "platform/path.h"

namespace relata::rules {
namespace {

bool isAbbreviation(const Datum& datum) { return datum.abbreviated && datum.items.size() == 2; }

/// A term in the entry that shows a slip of another file; `none` without one.
PatternId witnessInEntry(const Context& context, const WrittenTerms& terms, const Slip& slip) {
  const auto isInEntry = [&](PatternId id) {
    return terms.spanOf(id).file == context.program.entry->file.get();
  };
  for (const PatternId id : slip.rivals) {
    if (isInEntry(id)) return id;
  }
  // The other file's own check sees no query of the entry.
  for (const PatternId id : slip.against) {
    const relations::RelationId owner = terms.patterns.statementOf(id).relation;
    if (isInEntry(id) && terms.patterns.model[owner].isQuery()) return id;
  }
  return relations::none;
}

}  // namespace

WrittenTerms::WrittenTerms(const Context& context)
    : patterns(analysis::typeFindingsOf(context.analysis).patterns),
      entry_(*context.program.entry) {}

Span WrittenTerms::spanOf(PatternId id) const {
  if (patterns[id].span) return patterns[id].span;
  const analysis::types::Statement& statement = patterns.statementOf(id);
  return patterns.model[statement.relation].goals[statement.goal].span;
}

std::string WrittenTerms::text(PatternId id) const {
  std::string_view written = spanOf(id).text();
  if (written.starts_with('`')) written.remove_prefix(1);
  return inBackticks(written);
}

std::string WrittenTerms::linesOf(std::span<const PatternId> ids, PatternId from) const {
  std::map<std::string_view, std::set<std::uint32_t>> byFile;
  for (const PatternId id : ids) {
    const Span span = spanOf(id);
    const bool isHere = span.file == spanOf(from).file;
    if (!span.isBundled()) {
      byFile[isHere ? "" : std::string_view(span.file->path())].insert(span.lineNumber());
    }
  }
  std::vector<std::string> places;
  for (const auto& [path, lines] : byFile) {
    std::vector<std::string> numbers;
    for (const std::uint32_t line : lines) numbers.push_back(std::to_string(line));
    places.push_back(format("on line{} {}", lines.size() > 1 ? "s" : "", inWords(numbers)));
    if (!path.empty()) places.back() += format(" of {}", platform::fileNameOf(path));
  }
  return places.empty() ? "in the bundled relations" : allInWords(std::move(places));
}

Written WrittenTerms::itemOf(PatternId id) const {
  const analysis::types::Statement& statement = patterns.statementOf(id);
  const Span& span = patterns[id].span;
  if (span.file != entry_.file.get() ||
      !patterns.model[statement.relation].goals[statement.goal].span.contains(span)) {
    return {};
  }
  std::vector<const Datum*> path = dataAround(entry_, span);
  if (path.empty() || path.back()->span != span) return {};
  while (path.size() > 1 && isAbbreviation(*path[path.size() - 2])) path.pop_back();
  return path.size() > 1 ? Written{path.back(), path[path.size() - 2]} : Written();
}

const Datum* WrittenTerms::templateOf(PatternId id) const {
  const Pattern& list = patterns[id];
  const Datum* datum = itemOf(id).datum;
  if (datum == nullptr) return nullptr;
  bool isData = isInTemplate(id);
  for (; isAbbreviation(*datum) && datum->items[1]->isList(); datum = datum->items[1]) {
    isData = !datum->startsWith("unquote");
  }
  const bool matches =
      datum->items.size() == list.itemCount() && (datum->tail != nullptr) == list.dotted;
  return isData && matches ? datum : nullptr;
}

bool WrittenTerms::isInTemplate(PatternId id) const {
  const Written item = itemOf(id);
  if (item.datum == nullptr) return false;
  const analysis::types::Statement& statement = patterns.statementOf(id);
  const relations::Goal& goal = patterns.model[statement.relation].goals[statement.goal];
  // The unification of a `matche` clause is generated, and stands at its patterns.
  bool isData = goal.expr->generated;
  for (const Datum* outer : dataAround(entry_, item.parent->span)) {
    if (goal.span.contains(outer->span) && isAbbreviation(*outer)) {
      isData = !outer->startsWith("unquote");
    }
  }
  return isData;
}

PatternId WrittenTerms::listAround(PatternId id) const {
  PatternId found = relations::none;
  for (const PatternId term : patterns.statementOf(id).terms()) {
    patterns.walk(term, [&](PatternId part) {
      const Pattern& list = patterns[part];
      if (list.isList() && list.first <= id && id < list.first + list.count) found = part;
    });
  }
  return found;
}

void reportSlips(Context& context, Slip::Kind kind,
                 const std::function<void(const WrittenTerms&, const Slip&, Diagnostic&)>& word) {
  const WrittenTerms terms(context);
  for (const Slip& slip : analysis::typeFindingsOf(context.analysis).slips) {
    if (slip.kind != kind) continue;
    const Span place = terms.spanOf(slip.at);
    const bool isHere = place.file == context.program.entry->file.get();
    const PatternId shown = isHere ? slip.at : witnessInEntry(context, terms, slip);
    if (shown == relations::none) continue;
    Diagnostic& diagnostic = context.report(terms.spanOf(shown), "");
    if (slip.isDoubtful) diagnostic.severity = Severity::Hint;
    word(terms, slip, diagnostic);
    if (!isHere) {
      diagnostic.notes = {{place, diagnostic.message}};
      diagnostic.fixes.clear();
      diagnostic.message = format("{} disagrees with {} {}", terms.text(shown), terms.text(slip.at),
                                  terms.linesOf({&slip.at, 1}, shown));
      continue;
    }
    if (slip.rivals.empty()) continue;
    diagnostic.message +=
        slip.rivals == slip.against && slip.rivals.size() == 1
            ? "; one of the two is wrong"
            : format("; the slip may be {} instead", terms.linesOf(slip.rivals, slip.at));
    for (const PatternId rival : slip.rivals) {
      std::erase_if(diagnostic.notes,
                    [&](const Note& note) { return note.span == terms.spanOf(rival); });
    }
    noteTerms(terms, slip.rivals, "or the slip is here", diagnostic);
  }
}

void noteTerms(const WrittenTerms& terms, std::span<const PatternId> ids,
               const std::string& message, Diagnostic& diagnostic) {
  constexpr std::size_t mostNotes = 4;
  for (const PatternId id : ids.first(std::min(ids.size(), mostNotes))) {
    const Span span = terms.spanOf(id);
    if (!span.isBundled() && span != diagnostic.span) diagnostic.notes.push_back({span, message});
  }
}

Fix respell(const WrittenTerms& terms, PatternId symbol, PatternId model) {
  return {format("Change to {}", terms.text(model)),
          {{terms[symbol].span, std::string(terms[model].span.text())}}};
}

}  // namespace relata::rules
