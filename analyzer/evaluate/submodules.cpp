#include "evaluate/submodules.h"

#include <algorithm>

#include "evaluate/test_listing.h"
#include "expand/core/walk.h"

namespace relata::evaluate {

Submodule submoduleLeftOut(const Program& program, Selection::Kind asked) {
  if (asked == Selection::Kind::Queries) return Submodule::Test;
  const auto testsInMain = [&](const TopLevelForm& form) {
    return form.submodule == Submodule::Main && !testsBehind(program, *form.expr).empty();
  };
  const bool hasTest =
      std::ranges::count(program.forms, Submodule::Test, &TopLevelForm::submodule) > 0;
  return !hasTest && std::ranges::any_of(program.forms, testsInMain) ? Submodule::Test
                                                                     : Submodule::Main;
}

Submodule submoduleLeftOut(const Program& program, Selection::Kind asked,
                           const core::Expr& target) {
  const auto isTarget = [&](const core::Expr& part) { return &part == &target; };
  for (const TopLevelForm& form : program.forms) {
    if (form.submodule != Submodule::None && core::holds(*form.expr, isTarget)) {
      return form.submodule == Submodule::Main ? Submodule::Test : Submodule::Main;
    }
  }
  return submoduleLeftOut(program, asked);
}

const core::Expr* suiteBodyOf(const core::Expr& form) {
  const auto* definition = form.as<core::Define>();
  const auto* call = (definition != nullptr ? *definition->value : form).as<core::Call>();
  const core::Binding* callee = call != nullptr ? core::bindingUsedBy(*call->callee) : nullptr;
  if (callee == nullptr || !callee->span.isBundled() || callee->name != "%make-suite")
    return nullptr;
  const auto* tests = call->arguments.back()->as<core::Lambda>();
  return tests != nullptr ? tests->body : nullptr;
}

}  // namespace relata::evaluate
