#pragma once

#include <string>

#include "base/text.h"
#include "expand/core/program.h"
#include "expand/core/walk.h"
#include "syntax/write.h"

namespace relata::testing_support {

/// A name that a macro or the expander made ends in `~`, and an unbound one in `?!`.
inline std::string textOf(const core::Binding& binding) {
  const bool unbound = binding.kind == core::BindingKind::Global && binding.definitions.empty();
  return format("{}{}", binding.name.text(), unbound ? "?!" : binding.generated ? "~" : "");
}

inline std::string textOf(core::Bindings bindings) {
  std::vector<std::string> names;
  for (const core::Binding* binding : bindings) names.push_back(textOf(*binding));
  return "(" + join(names, " ") + ")";
}

inline std::string headText(const core::Expr& expr) {
  using core::Kind;
  constexpr const char* conjunctions[] = {"conj", "all", "alli", "relation"};
  constexpr const char* tests[] = {"equal", "true", "compared", "diverges", "raises", "skipped"};
  switch (expr.kind) {
    case Kind::Assign:
      return "set! " + textOf(*expr.as<core::Assign>()->binding);
    case Kind::Define:
      return "define " + textOf(*expr.as<core::Define>()->binding);
    case Kind::Lambda: {
      const auto& lambda = *expr.as<core::Lambda>();
      return "lambda " + textOf(lambda.parameters) + (lambda.rest ? textOf(*lambda.rest) : "");
    }
    case Kind::CaseLambda:
      return "case-lambda";
    case Kind::List:
      return expr.as<core::List>()->tail ? "List*" : "List";
    case Kind::If:
      return "if";
    case Kind::Let:
      return (expr.as<core::Let>()->recursive ? "letrec " : "let ") +
             textOf(expr.as<core::Let>()->bindings);
    case Kind::Sequence:
      return "begin";
    case Kind::Fresh:
      return "fresh " + textOf(expr.as<core::Fresh>()->variables);
    case Kind::Conjunction:
      return conjunctions[static_cast<int>(expr.as<core::Conjunction>()->style)];
    case Kind::Project:
      return "project " + textOf(expr.as<core::Project>()->variables);
    case Kind::Run:
      return "run " + textOf(expr.as<core::Run>()->variables);
    case Kind::Test:
      return format("test-{}", tests[static_cast<int>(expr.as<core::Test>()->style)]);
    case Kind::Opaque:
      return (expr.as<core::Opaque>()->malformed ? "malformed " : "opaque ") +
             textOf(expr.as<core::Opaque>()->mentions);
    default:
      return "";
  }
}

/// The core tree as one line of Scheme-like text.
inline std::string textOf(const core::Expr& expr) {
  if (const auto* constant = expr.as<core::Constant>()) {
    if (!constant->datum) return "void";
    return (constant->quoting == core::Quoting::None ? "" : "'") + writeDatum(*constant->datum);
  }
  if (const auto* reference = expr.as<core::Reference>()) return textOf(*reference->binding);
  std::vector<std::string> parts;
  if (const auto* choice = expr.as<core::Disjunction>()) {
    constexpr const char* styles[] = {"conde", "condi", "conda", "condu", "disj"};
    parts.emplace_back(styles[static_cast<int>(choice->style)]);
    for (const core::Clause& clause : choice->clauses) {
      std::vector<std::string> goals(clause.isElse ? 1 : 0, "else");
      for (const core::Expr* goal : clause.goals) goals.push_back(textOf(*goal));
      parts.push_back("[" + join(goals, " ") + "]");
    }
  } else {
    if (expr.kind != core::Kind::Call) parts.push_back(headText(expr));
    core::forEachChild(expr, [&](const core::Expr& child) { parts.push_back(textOf(child)); });
  }
  return "(" + join(parts, " ") + ")";
}

/// The forms of one origin.
inline std::string textOf(const Program& program, Origin origin = Origin::Entry) {
  std::vector<std::string> forms;
  for (const TopLevelForm& form : program.forms) {
    if (form.origin == origin) forms.push_back(textOf(*form.expr));
  }
  return join(forms, " ");
}

}  // namespace relata::testing_support
