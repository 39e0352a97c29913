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
#include "expand/core/reach.h"

namespace relata::evaluate {
namespace {

core::Reaches reachOfInternals(const Program& program) {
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
    settle(result.mayDiffer ? Ending{Outcome::Unsupported} : result.ending,
           [this, result] { listener_.queryEnded(result); });
  }
  void testStarted(const Span& test, std::string_view title) override {
    listener_.testStarted(test, title);
  }
  void testEnded(const TestResult& result) override {
    verdicts_[textPlaceOf(result.span)].push_back(!isInDoubt(result.ending));
    settle(result.ending, [this, result] { listener_.testEnded(result); });
  }
  void formFailed(const TopLevelForm& form, const Ending& ending) override {
    settle(ending, [this, form, ending] { listener_.formFailed(form, ending); });
  }

  bool areAny() const { return !held_.empty(); }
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

/// An evaluation that starts on the solver. The imported engine makes the state anew for itself, so
/// once it has changed that state, the solver's is out of date and is not used again.
class KnownRun {
 public:
  KnownRun(const Program& program, const Selection& selection, const Options& options,
           Listener& listener)
      : program_(program),
        selection_(selection),
        options_(options),
        listener_(listener),
        doubts_(listener),
        native_(program, Engine::Native, selection, options, doubts_),
        reachesInternals_(reachOfInternals(native_.program())) {}

  void performOnly() {
    const core::Expr* target = counterpartOf(*selection_.only, native_.program());
    bool needsText = target != nullptr && reachesInternals_(*target);
    std::optional<std::vector<std::size_t>> needed;
    const std::size_t end = target != nullptr ? approachTo(native_.program(), *target).end : 0;
    for (std::size_t index = 0; index < end && !needsText; ++index) {
      const auto same = changeOnlyImportedSees(index);
      if (same && !needed) needed = imported().formsBeforeOnly();
      needsText = same && needed && std::ranges::binary_search(*needed, *same);
    }
    if (!needsText) native_.performOnly();
    if (!needsText && !doubts_.areAny()) return;
    imported().skipOutput(native_.bytesDisplayed());
    imported().performOnly();
  }

  void performAll() {
    const Program& program = native_.program();
    for (std::size_t index = 0; index < program.forms.size() && !native_.isOver(); ++index) {
      if (const auto same = changeOnlyImportedSees(index)) return performImportedFrom(*same);
      const core::Expr& form = *program.forms[index].expr;
      const bool reachesIn = form.kind != core::Kind::Define && reachesInternals_(form);
      doubts_.clear();
      if (!reachesIn) native_.perform(index);
      if (!reachesIn && !doubts_.areAny()) continue;
      const auto same = sameFormIn(imported().program(), program, index);
      if (!same) {
        if (reachesIn) native_.perform(index);
        doubts_.release();
        continue;
      }
      imported().skipOutput(reachesIn ? 0 : native_.bytesDisplayed());
      imported().perform(*same, doubts_.openTests());
      if (imported().isOver()) return;
      if (imported().plan().isSeenLater(*same)) return performImportedFrom(*same + 1);
    }
  }

 private:
  FormRunner& imported() {
    return imported_
               ? *imported_
               : imported_.emplace(program_, Engine::Imported, selection_, options_, listener_);
  }

  /// The same form on the imported engine, if it changes state by code that the solver lacks.
  std::optional<std::size_t> changeOnlyImportedSees(std::size_t index) {
    const TopLevelForm& form = native_.program().forms[index];
    const auto* definition = form.expr->as<core::Define>();
    if (form.origin == Origin::Bundled ||
        (definition != nullptr && definition->value->kind == core::Kind::Lambda)) {
      return std::nullopt;
    }
    const bool reachesIn = reachesInternals_(*form.expr);
    if (!reachesIn && !native_.plan().isOpaque(index)) return std::nullopt;
    const auto same = sameFormIn(imported().program(), native_.program(), index);
    FormPlan& plan = imported().plan();
    if (!same || (!reachesIn && plan.isOpaque(*same))) return std::nullopt;
    return (selection_.only != nullptr ? plan.changesState(*same) : plan.isSeenLater(*same))
               ? same
               : std::nullopt;
  }

  void performImportedFrom(std::size_t first) {
    FormRunner& runner = imported();
    for (std::size_t index = first; index < runner.program().forms.size(); ++index) {
      if (!runner.isOver()) runner.perform(index);
    }
  }

  const Program& program_;
  const Selection& selection_;
  const Options& options_;
  Listener& listener_;
  Doubts doubts_;
  FormRunner native_;
  core::Reaches reachesInternals_;
  std::optional<FormRunner> imported_;
};

}  // namespace

void evaluateOnKnown(const Program& program, const Selection& selection, const Options& options,
                     Listener& listener) {
  KnownRun run(program, selection, options, listener);
  selection.only != nullptr ? run.performOnly() : run.performAll();
}

void evaluateOnUnknown(const Program& program, const Selection& selection, const Options& options,
                       Listener& listener) {
  Doubts doubts(listener);
  FormRunner imported(program, Engine::Imported, selection, options, doubts);
  const Program& interpreted = imported.program();
  const core::Reaches needsBuiltInGoal(interpreted, isBuiltInGoal);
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
        needsBuiltInGoal(*interpreted.forms[index].expr) && imported.plan().onlyAsks(index);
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
