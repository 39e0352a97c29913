#include <algorithm>
#include <vector>

#include "base/text.h"
#include "expand/forms/expander.h"
#include "expand/forms/macros.h"
#include "expand/scopes/definition.h"

namespace relata::expand {
namespace {

/// Finds the definitions of a body and binds them, before any of its expressions is expanded.
class BodyScanner {
 public:
  struct Step {
    const Datum* datum = nullptr;
    /// These three are null for an expression.
    const Form* definer = nullptr;
    const Datum* name = nullptr;
    core::Binding* binding = nullptr;
  };

  BodyScanner(Expander& expander, Scope& scope) : expander_(expander), scope_(scope) {}

  void scan(Items items) {
    const Expander::Deeper deeper(expander_, 1);
    for (const Datum* item : items) scan(expander_.statementOf(*item, scope_));
  }
  const std::vector<Step>& steps() const { return steps_; }

 private:
  void scan(Expander::Statement statement) {
    const Datum& datum = *statement.datum;
    const Form::Role role = statement.form != nullptr ? statement.form->role : Form::Role::Goal;
    const Datum* name = definedName(datum);
    if (role == Form::Role::Begin) {
      scan(datum.items.subspan(1));
    } else if (role == Form::Role::Declaration) {
      scanDeclaration(*statement.form, datum);
    } else if (role == Form::Role::DefineSyntax && name != nullptr) {
      Meaning& macro = macroDefinedBy(expander_, datum, *name, scope_);
      expander_.names().scopes().bind(scope_, {name->name, name->mark}, macro);
    } else if (role == Form::Role::Definition && name != nullptr) {
      steps_.push_back(
          {&datum, statement.form, name, expander_.bind(*name, core::BindingKind::Local, scope_)});
    } else {
      steps_.push_back({&datum});
    }
  }

  void scanDeclaration(const Form& form, const Datum& datum) {
    try {
      const Datum* forms = &expander_.nestedDeclaration(form, datum);
      scan(Items(&forms, 1));
    } catch (const Refusal&) {
      // As an expression it is refused again.
      steps_.push_back({&datum});
    }
  }

  Expander& expander_;
  Scope& scope_;
  std::vector<Step> steps_;
};

bool mayHoldDefinition(Expander& expander, const Datum& item, Scope& scope) {
  if (headOf(item).empty()) return false;
  const Meaning& head = expander.names().resolve(*item.items[0], scope, Usage::Head);
  if (head.form == nullptr) return head.mayDefine;
  const Form::Role role = head.form->role;
  if (role == Form::Role::Expression) return head.form->rewrite != nullptr;
  return role != Form::Role::Goal && role != Form::Role::Rewrite;
}

}  // namespace

core::Expr* Expander::expandBody(Items items, const Datum& owner, Scope& outer) {
  if (items.empty()) malformed(owner, format("this `{}` has no body", headOf(owner)));
  const auto mayDefine = [&](const Datum* item) { return mayHoldDefinition(*this, *item, outer); };
  if (std::ranges::none_of(items, mayDefine)) return expandSequence(items, owner, outer);

  const Deeper deeper(*this, 1);
  Scope& scope = openScope(outer);
  BodyScanner scanner(*this, scope);
  scanner.scan(items.first(items.size() - 1));
  {
    // A body ends in an expression, so a form that cannot be seen through defines nothing there.
    const Replaced unchanged(program_.hasUnknownNames, program_.hasUnknownNames);
    scanner.scan(items.last(1));
  }

  std::vector<const core::Binding*> bindings;
  std::vector<const core::Expr*> values;
  std::vector<const Datum*> expressions;
  for (const BodyScanner::Step& step : scanner.steps()) {
    if (step.definer == nullptr) {
      expressions.push_back(step.datum);
      continue;
    }
    // An expression between definitions keeps its turn as the value of a name that nothing uses.
    for (const Datum* expression : expressions) {
      bindings.push_back(bind(*builder(owner).temporary(), core::BindingKind::Local, scope));
      values.push_back(expand(*expression, scope));
    }
    expressions.clear();
    bindings.push_back(step.binding);
    values.push_back(expandDefinition(*step.definer, *step.datum, *step.name, scope));
  }
  core::Expr* body = expandSequence(expressions, owner, scope);
  if (bindings.empty()) return body;
  auto* let = node<core::Let>(owner);
  let->recursive = true;
  let->bindings = program_.arena.copy(bindings);
  let->values = program_.arena.copy(values);
  let->body = body;
  noteScope(owner, let->bindings);
  return let;
}

}  // namespace relata::expand
