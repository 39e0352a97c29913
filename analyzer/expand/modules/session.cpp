#include "expand/modules/session.h"

#include <utility>

#include <algorithm>
#include "expand/harnesses/locating.h"
#include "expand/modules/load_forms.h"

namespace relata::expand {
namespace {

/// Does `work`, and turns what the expander throws into what evaluated code understands.
template <class Work>
decltype(auto) onBehalfOfCode(Work&& work) {
  try {
    return work();
  } catch (Refusal& refusal) {
    throw SyntaxFailure{refusal.fault != nullptr, std::move(refusal.message)};
  } catch (LimitPassed& limit) {
    throw SyntaxFailure{false, std::move(limit.message)};
  }
}

}  // namespace

ExpansionSession::ExpansionSession(Program& program, const FileSystem& files, ExpandOptions chosen,
                                   Budget left)
    : options(std::move(chosen)),
      budget(std::move(left)),
      expander(program, options, *this, budget),
      topLevel(expander),
      loader(expander, topLevel, files, options) {
  expander.nestedDeclaration = [this](const Form& declaration, const Datum& form) -> const Datum& {
    return nestedDeclaration(loader, declaration, form);
  };
}

bool ExpansionSession::finish() {
  loader.closeFiles();
  expander.proceduralMacros().rest();
  if (expander.firstExpanderCall == nullptr) return false;
  Scope& scope = *loader.entryModule()->scope;
  runTime_.emplace(*expander.firstExpanderCall, scope, scope, expander.data());
  return true;
}

MacroCall& ExpansionSession::resume(const Allowance& allowance) {
  if (!runTime_) unsupported("calling on the expander here");
  budget = Budget(allowance);
  expander.data().beginForm(runTime_->renaming.use());
  return *runTime_;
}

const Datum& ExpansionSession::perform(const Datum& request, const Allowance& allowance) {
  return onBehalfOfCode([&]() -> const Datum& {
    ProceduralMacros& macros = expander.proceduralMacros();
    MacroCall* call = macros.callInProgress();
    return macros.syntaxObjects().perform(request, call != nullptr ? *call : resume(allowance));
  });
}

std::vector<const core::Expr*> ExpansionSession::expand(const Datum& form,
                                                        const Allowance& allowance) {
  return onBehalfOfCode([&] {
    MacroCall& call = resume(allowance);
    const bool namesModule = form.startsWith("%in-module") && form.items.size() == 3;
    Module* module = namesModule ? &loader.namespaceAt(form.items[1]->text) : loader.entryModule();
    const Datum* syntax = &expander.proceduralMacros().syntaxObjects().syntaxOf(
        namesModule ? *form.items[2] : form, 0, call);
    const FormPosition place = {module, expander.program().entry.get()};
    // The rest of the program has been expanded, and took any use of such a macro for a call.
    expander.program().hasUnknownNames |=
        mentionsAny(*syntax, "define-syntax define-syntax-rule define-macro");
    const Expander::Unnoticed unnoticed(expander);
    std::vector<TopLevelForm> forms;
    for (const core::Expr* expr :
         topLevel.expandMore([&] { loader.scanAll(Items(&syntax, 1), place); }, late_)) {
      forms.push_back({expr});
    }
    locateTests(expander, forms);
    std::vector<const core::Expr*> located(forms.size());
    std::ranges::transform(forms, located.begin(), &TopLevelForm::expr);
    return located;
  });
}

}  // namespace relata::expand
