#pragma once

#include "expand/core/core.h"
#include "language/dialects.h"

namespace relata::meaning {

/// In Scheme a goal is first built, and later run.
struct GoalTiming {
  /// The goals inside are built only when this one runs. Otherwise the form is a procedure call in
  /// the reference implementation, which evaluates them all at once.
  bool delays = false;
  /// Running it first gives other branches a turn.
  bool suspends = false;
};

/// Neither holds of anything but a goal form.
inline GoalTiming timingOf(const core::Expr& form, Dialect dialect) {
  using Suspension = DialectTraits::Suspension;
  const DialectTraits& traits = traitsOf(dialect);
  const bool delays = traits.building != DialectTraits::Building::WithTheForm;
  const bool suspends = traits.suspension == Suspension::Forms;
  if (const auto* all = form.as<core::Conjunction>()) {
    switch (all->style) {
      case core::Conjunction::Style::Conj:
        return {};
      case core::Conjunction::Style::All:
      case core::Conjunction::Style::Alli:
        return {delays, false};
      case core::Conjunction::Style::Relation:
        if (suspends && all->goals.size() == 1) return {};
        return {true, traits.suspension != Suspension::None};
    }
  }
  if (const auto* any = form.as<core::Disjunction>()) {
    return any->style == core::Disjunction::Style::Disj ? GoalTiming{}
                                                        : GoalTiming{delays, suspends};
  }
  if (form.kind == core::Kind::Project) return {true, suspends};
  return form.kind == core::Kind::Fresh ? GoalTiming{delays, suspends} : GoalTiming{};
}

}  // namespace relata::meaning
