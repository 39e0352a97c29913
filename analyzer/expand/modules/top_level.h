#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "expand/forms/expander.h"

namespace relata::expand {

/// The program's top-level forms. They are first scanned, so that all the global names are known,
/// and only then expanded.
class TopLevel {
 public:
  explicit TopLevel(Expander& expander) : x_(expander) {}

  void addExpression(const Datum& form, Scope& scope, Origin origin);
  /// An `internal` definition is part of a miniKanren implementation.
  void addDefinition(const Form& definer, const Datum& form, const Datum& name, Scope& scope,
                     Origin origin, bool internal);
  /// Gives `key` a meaning for the forms that are added from now on.
  void bind(Scope& scope, Scope::Key key, Meaning& meaning, bool imported = false);
  /// Takes the definitions that were imported into `scope` so far as an implementation's support.
  /// Returns whether the entry has made some of its own.
  bool adoptAsSupport(const Scope& scope);

  /// Does `work` on one top-level form, within a new allowance. If that runs out, reports it and
  /// gives the node that stands for the form; else null.
  core::Expr* withinLimits(const Datum& form, const std::function<void()>& work);
  /// Adds a form that is already expanded.
  void addExpanded(core::Expr& expr, Origin origin);

  /// Makes the body of a library wait for the first form that uses one of its variables, as Chez
  /// Scheme does.
  void runOnFirstUse(const Scope& library) { waitingLibraries_.push_back(&library); }

  /// Expands what the program needs, and fills in `Program::forms`.
  void expandAll();
  /// After that, expands the forms that `scan` adds, for `eval`. The definitions that they need and
  /// that the program left out are appended to `late`.
  std::vector<const core::Expr*> expandMore(const std::function<void()>& scan,
                                            std::vector<const core::Expr*>& late);

  /// Where the forms that are added now stand.
  Submodule submodule = Submodule::None;

 private:
  Pending& add(const Pending& pending);
  void expand(Pending& pending);
  void expandWanted();
  core::Expr* expandValue(const Pending& pending);
  void keepEarlierMeanings();
  void emit();

  Expander& x_;
  std::vector<Pending*> pending_;
  std::vector<const Scope*> waitingLibraries_;
  std::set<std::string> limitsReported_;
  /// The position after the last form, once the program is complete.
  std::optional<std::uint32_t> end_;
};

}  // namespace relata::expand
