#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "expand/core/core.h"

namespace relata::expand {

class Expander;
class Loader;
struct FormPosition;
struct Scope;

/// A form that is built into the expander. Each handler gets the whole form, as a proper list.
/// Where a definition may stand, an `Expression` with a `rewrite` is first given to that, which may
/// return it as it is.
struct Form {
  enum class Role : std::uint8_t {
    Expression,
    Goal,
    Definition,    ///< `expand` gives the value to define
    Begin,         ///< splices where definitions are allowed
    DefineSyntax,  ///< has no handler
    Rewrite,       ///< `rewrite` gives an expression
    Definitions,   ///< `rewrite` gives definitions
    Declaration,   ///< `declare` acts on the top level
  };
  using Expand = core::Expr* (*)(Expander&, const Datum&, Scope&);
  using Rewrite = const Datum& (*)(Expander&, const Datum&, Scope&);
  using Declare = void (*)(Loader&, const Datum&, const FormPosition&);

  /// Starts with the form's name. A name that starts with `%` is for the prelude alone.
  std::string_view signature;
  std::string_view summary;
  Role role = Role::Expression;
  Expand expand = nullptr;
  Rewrite rewrite = nullptr;
  Declare declare = nullptr;

  constexpr std::string_view name() const {
    return signature.substr(1, signature.find_first_of(" )") - 1);
  }
};

constexpr Form declaration(std::string_view signature, std::string_view summary,
                           Form::Declare declare) {
  return {signature, summary, Form::Role::Declaration, nullptr, nullptr, declare};
}

std::span<const Form> schemeForms();
std::span<const Form> bindingForms();
std::span<const Form> quotingForms();
std::span<const Form> goalForms();
std::span<const Form> matcheForms();
std::span<const Form> matchForms();
std::span<const Form> recordForms();
std::span<const Form> macroForms();
std::span<const Form> syntaxCaseForms();
std::span<const Form> syntaxParseForms();
std::span<const Form> featureForms();
std::span<const Form> testForms();
std::span<const Form> loadForms();
std::span<const Form> moduleForms();

/// Sorted by name.
std::span<const Form* const> allForms();
/// Null when no form has that name.
const Form* findForm(std::string_view name);

}  // namespace relata::expand
