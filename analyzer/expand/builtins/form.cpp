#include "expand/builtins/form.h"

#include <algorithm>
#include <vector>

namespace relata::expand {

std::span<const Form* const> allForms() {
  static const std::vector<const Form*> sorted = [] {
    std::vector<const Form*> forms;
    for (const std::span<const Form> group :
         {schemeForms(), bindingForms(), quotingForms(), goalForms(), matcheForms(), matchForms(),
          recordForms(), macroForms(), syntaxCaseForms(), syntaxParseForms(), featureForms(),
          testForms(), loadForms(), moduleForms()}) {
      for (const Form& form : group) forms.push_back(&form);
    }
    std::ranges::sort(forms, {}, &Form::name);
    return forms;
  }();
  return sorted;
}

const Form* findForm(std::string_view name) {
  const std::span<const Form* const> forms = allForms();
  const auto found = std::ranges::lower_bound(forms, name, {}, &Form::name);
  return found != forms.end() && (*found)->name() == name ? *found : nullptr;
}

}  // namespace relata::expand
