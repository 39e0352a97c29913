#include "evaluate/handover.h"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "evaluate/form_runner.h"
#include "evaluate/preparation.h"
#include "meaning/reach.h"

namespace relata::evaluate {
namespace {

meaning::Reaches reachOfInternals(const Program& program) {
  return {program, [&internals = program.implementation.internals](const core::Expr& part) {
            return std::ranges::count(internals, bindingUsedBy(part)) > 0;
          }};
}

bool isBuiltInGoal(const core::Expr& part) {
  const core::Binding* used = bindingUsedBy(part);
  const bool isPrimitive =
      used != nullptr && used->primitive != nullptr && used->definitions.empty();
  return (isPrimitive && used->primitive->goal != nullptr) || part.kind == core::Kind::Fresh ||
         part.kind == core::Kind::Conjunction || part.kind == core::Kind::Disjunction ||
         part.kind == core::Kind::Project || part.kind == core::Kind::Run;
}

/// Passes on the results of one form at once, except those that another engine may do better.
class Doubts final : public Listener {
 public:
  explicit Doubts(Listener& listener) : listener_(listener) {}

  /// What cannot be run is always in doubt, and with this, what ends in an error too.
  bool doubtsErrors = false;

  void queryEnded(const QueryResult& result) override {
    settle(result.ending, [this, result] { listener_.queryEnded(result); });
  }
  void testStarted(const Span& test, std::string_view title) override {
    listener_.testStarted(test, title);
  }
  void testEnded(const TestResult& result) override {
    verdicts_[textPlaceOf(result.span)].push_back(!isInDoubt(result.ending));
    settle(result.ending, [this, result] { listener_.testEnded(result); });
  }
  void formFailed(const TopLevelForm& form, const Ending& ending) override {
    lostForm_ |= ending.outcome == Outcome::Unsupported;
    settle(ending, [this, form, ending] { listener_.formFailed(form, ending); });
  }

  bool areAny() const { return !held_.empty(); }
  /// Whether the form itself stopped, as opposed to a query or a test in it.
  bool lostForm() const { return lostForm_; }
  /// Accepts each turn of a test that has no verdict yet.
  FormRunner::TestFilter openTests() const {
    return [this, turns = std::map<TextPlace, std::size_t>()](const Span& test) mutable {
      const auto found = verdicts_.find(textPlaceOf(test));
      const std::size_t turn = turns[textPlaceOf(test)]++;
      return found == verdicts_.end() || turn >= found->second.size() || !found->second[turn];
    };
  }
  void release() const {
    for (const auto& tell : held_) tell();
  }
  void clear() {
    held_.clear();
    verdicts_.clear();
    lostForm_ = false;
  }

 private:
  bool isInDoubt(const Ending& ending) const {
    return ending.outcome == Outcome::Unsupported ||
           (doubtsErrors && ending.outcome == Outcome::Error);
  }
  void settle(const Ending& ending, std::function<void()> tell) {
    isInDoubt(ending) ? held_.push_back(std::move(tell)) : tell();
  }

  Listener& listener_;
  std::vector<std::function<void()>> held_;
  /// For each turn of each test, whether it has a verdict.
  std::map<TextPlace, std::vector<bool>> verdicts_;
  bool lostForm_ = false;
};

/// The form of `other` that is the form at `index` of `program`. A place may hold several.
std::optional<std::size_t> sameFormIn(const Program& other, const Program& program,
                                      std::size_t index) {
  const auto isThere = [&](const TopLevelForm& form) {
    return form.expr->span == program.forms[index].expr->span;
  };
  auto earlier = std::ranges::count_if(std::span(program.forms).first(index), isThere);
  for (std::size_t at = 0; at < other.forms.size(); ++at) {
    if (isThere(other.forms[at]) && earlier-- == 0) return at;
  }
  return std::nullopt;
}

}  // namespace

void evaluateOnKnown(const Program& program, const Selection& selection, const Options& options,
                     Listener& listener) {
  Doubts doubts(listener);
  FormRunner native(program, Engine::Native, selection, options, doubts);
  std::optional<FormRunner> imported;
  const auto handOver = [&]() -> FormRunner& {
    return imported ? *imported
                    : imported.emplace(program, Engine::Imported, selection, options, listener);
  };
  if (selection.only != nullptr) {
    const bool reachesIn = reachOfInternals(program)(*selection.only);
    if (!reachesIn) native.performOnly();
    if (!reachesIn && !doubts.areAny()) return;
    handOver().skipOutput(native.bytesDisplayed());
    return handOver().performOnly();
  }

  const meaning::Reaches reachesInternals = reachOfInternals(native.program());
  for (std::size_t index = 0; index < native.program().forms.size() && !native.isOver(); ++index) {
    const TopLevelForm& form = native.program().forms[index];
    const bool reachesIn = form.expr->kind != core::Kind::Define && reachesInternals(*form.expr);
    doubts.clear();
    if (!reachesIn) native.perform(index);
    if (!reachesIn && !doubts.areAny()) continue;
    const auto same = sameFormIn(handOver().program(), native.program(), index);
    if (!same) {
      if (reachesIn) native.perform(index);
      doubts.release();
      continue;
    }
    FormRunner& other = handOver();
    other.skipOutput(reachesIn ? 0 : native.bytesDisplayed());
    const bool ranWhole = other.perform(*same, doubts.openTests());
    if (other.isOver()) return;
    if (!ranWhole || native.onlyAsks(index) || (!reachesIn && !doubts.lostForm())) continue;
    for (std::size_t rest = *same + 1; rest < other.program().forms.size(); ++rest) {
      if (!other.isOver()) other.perform(rest);
    }
    return;
  }
}

void evaluateOnUnknown(const Program& program, const Selection& selection, const Options& options,
                       Listener& listener) {
  Doubts doubts(listener);
  FormRunner imported(program, Engine::Imported, selection, options, doubts);
  const Program& interpreted = imported.program();
  const meaning::Reaches needsBuiltInGoal(interpreted, isBuiltInGoal);
  std::optional<FormRunner> native;
  const auto model = [&]() -> FormRunner& {
    if (!native) native.emplace(program, Engine::Native, selection, options, listener);
    native->skipOutput(imported.bytesDisplayed());
    return *native;
  };
  // Code may name a goal that the implementation lacks, and never call it.
  if (selection.only != nullptr) {
    const core::Expr* target = counterpartOf(*selection.only, interpreted);
    doubts.doubtsErrors = target != nullptr && needsBuiltInGoal(*target);
    imported.performOnly();
    return doubts.doubtsErrors && doubts.areAny() ? model().performOnly() : doubts.release();
  }
  for (std::size_t index = 0; index < interpreted.forms.size() && !imported.isOver(); ++index) {
    doubts.clear();
    doubts.doubtsErrors =
        needsBuiltInGoal(*interpreted.forms[index].expr) && imported.onlyAsks(index);
    imported.perform(index);
    const bool needsModel = doubts.doubtsErrors && doubts.areAny();
    if (const auto same =
            needsModel ? sameFormIn(model().program(), interpreted, index) : std::nullopt) {
      model().perform(*same, doubts.openTests());
    } else {
      doubts.release();
    }
  }
}

}  // namespace relata::evaluate
