#include "analysis/types/edits.h"

#include <utility>

namespace relata::analysis::types {
namespace {

void addSwaps(const Patterns& patterns, PatternId first, PatternId end, bool isInList,
              std::vector<Slip>& edits) {
  constexpr std::uint32_t mostSwapped = 10;
  if (end - first > mostSwapped) return;
  // A symbol in a list may be a tag, and gives the others their meaning.
  const auto isMovable = [&](PatternId id) {
    return patterns[id].span && !(isInList && patterns[id].isSymbol());
  };
  for (PatternId one = first; one < end; ++one) {
    for (PatternId other = one + 1; other < end && isMovable(one); ++other) {
      const bool areAlike = patterns[one].kind == Pattern::Kind::Atom &&
                            patterns[other].kind == Pattern::Kind::Atom &&
                            patterns[one].sorts == patterns[other].sorts;
      if (isMovable(other) && !areAlike) edits.push_back({Slip::Kind::SwappedTerms, one, other});
    }
  }
}

void addEdits(const Patterns& patterns, PatternId id, bool isTail, std::vector<Slip>& edits) {
  constexpr std::size_t mostEdits = 200;
  const Pattern& term = patterns[id];
  if (edits.size() > mostEdits) return;
  // After a dot, brackets come to the same as taking the dot away.
  if (term.isVariable() && term.span && !isTail) edits.push_back({Slip::Kind::ItemForList, id});
  if (!term.isList() || term.isData) return;
  if (term.span && term.count > 1 && !patterns.startsWithSymbol(term)) {
    edits.push_back({Slip::Kind::Dot, id});
  }
  addSwaps(patterns, term.first, term.first + term.count, true, edits);
  for (const PatternId part : term.parts()) {
    addEdits(patterns, part, part == term.first + term.itemCount(), edits);
  }
}

}  // namespace

std::vector<Slip> editsOf(const Patterns& patterns, PatternId term) {
  std::vector<Slip> edits;
  addEdits(patterns, term, false, edits);
  return edits;
}

std::vector<Slip> editsOf(const Patterns& patterns, const Statement& statement) {
  std::vector<Slip> edits;
  std::uint32_t count = statement.count;
  if (statement.kind == Statement::Kind::Call) {
    count = patterns.model[statement.callee].writtenCount;
    addSwaps(patterns, statement.first, statement.first + count, false, edits);
  }
  // A variable that is matched with a pattern is what the pattern must fit.
  const bool isMatch =
      statement.kind == Statement::Kind::Unify && !patterns[statement.first + 1].isVariable();
  for (std::uint32_t i = isMatch ? 1 : 0; i < count; ++i) {
    addEdits(patterns, statement.first + i, false, edits);
  }
  return edits;
}

TrialEdit::TrialEdit(Patterns& patterns, const Slip& slip)
    : patterns_(patterns.patterns),
      kind_(slip.kind),
      at_(slip.at),
      other_(slip.model),
      original_(patterns_[at_]) {
  if (kind_ == Slip::Kind::SwappedTerms) {
    std::swap(patterns_[at_], patterns_[other_]);
  } else if (kind_ == Slip::Kind::Dot) {
    patterns_[at_].dotted = !original_.dotted;
  } else {
    patterns_.push_back(original_);
    patterns_[at_] = {.kind = Pattern::Kind::List,
                      .first = static_cast<PatternId>(patterns_.size() - 1),
                      .count = 1,
                      .statement = original_.statement};
  }
}

TrialEdit::~TrialEdit() {
  if (kind_ == Slip::Kind::SwappedTerms) patterns_[other_] = patterns_[at_];
  if (kind_ == Slip::Kind::ItemForList) patterns_.pop_back();
  patterns_[at_] = original_;
}

}  // namespace relata::analysis::types
