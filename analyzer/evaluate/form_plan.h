#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "evaluate/evaluate.h"
#include "expand/core/reach.h"
#include "expand/core/written.h"
#include "meaning/effects.h"

namespace relata::evaluate {

/// Whether the tests in a form of this origin are the entry's.
constexpr bool countsTests(Origin origin) {
  return origin == Origin::Entry || origin == Origin::Loaded;
}

/// How to evaluate an expression that stands anywhere in a program.
struct Approach {
  /// The expression, or its top-level form when it needs the variables around it.
  const core::Expr* start = nullptr;
  /// The forms from here on are made too late for it.
  std::size_t end = 0;
};

Approach approachTo(const Program& program, const core::Expr& target);

/// Which of a program's forms an evaluation needs. A file has one state, so a query or a test that
/// nobody asked for is left out only when nothing after it can see what it does.
class FormPlan {
 public:
  /// What happens at code that Relata cannot see through.
  enum class OpaqueCode : std::uint8_t { Stops, Runs };

  /// `program` is `written`, or another expansion of it.
  FormPlan(const Program& written, const Program& program, Selection::Kind asked,
           OpaqueCode opaque = OpaqueCode::Stops);

  /// The query that `form` has the value of; else null. In the project's own miniKanren that is
  /// also a use of one of its forms or procedures that is handed goals.
  const core::Expr* queryGivingValueOf(const core::Expr& form);
  /// The query that the written program has there; else null.
  const core::Run* writtenQueryAt(const Span& span) const;
  /// Whether the form does nothing but ask for answers or a verdict.
  bool onlyAsks(std::size_t index);
  /// Whether it stands in the submodule that a run through the whole program leaves out.
  bool isLeftOut(std::size_t index) const { return program_.forms[index].submodule == leftOut_; }
  /// Whether its answers or verdicts are among those asked for.
  bool isReported(std::size_t index) const;

  bool changesState(std::size_t index) { return stateUseOf(formAt(index)).writes != 0; }
  bool readsState(std::size_t index);
  bool isOpaque(std::size_t index) {
    return effects().of(formAt(index)).has(meaning::Effect::Opaque);
  }
  /// Whether a later form of a run through the whole program may see what this one changes.
  bool isSeenLater(std::size_t index);
  /// The same for a test inside a form.
  bool isSeen(const core::Test& test);

  /// The forms that have to come before `target`, in order: the definitions that it reaches, and
  /// whatever may change what it reads.
  std::vector<std::size_t> formsNeededBy(const core::Expr& target, const Approach& approach);

 private:
  const core::Expr& formAt(std::size_t index) const { return *program_.forms[index].expr; }
  meaning::EffectAnalysis& effects();
  meaning::StateUse stateUseOf(const core::Expr& expr);
  bool isOwnQuery(const core::Expr& expr);
  void findSeenForms();

  const Program& program_;
  Selection::Kind asked_;
  Submodule leftOut_;
  OpaqueCode opaque_;
  bool hasOwnQueries_;
  std::map<TextPlace, const core::Run*> writtenQueries_;
  /// The rest is made when it is first needed.
  std::optional<meaning::CodeAnalysis> analysis_;
  std::optional<core::Reaches> reachesGoal_;
  /// What each name that the user's files define stands for, by where it is used.
  std::map<TextPlace, const core::Binding*> ownNames_;
  std::vector<bool> isSeenLater_;
  meaning::StateUse wholeRun_;
};

}  // namespace relata::evaluate
