#include "meaning/writer.h"

#include <map>
#include <utility>
#include <vector>

#include "base/text.h"
#include "expand/core/walk.h"
#include "meaning/definitions.h"
#include "syntax/write.h"

namespace relata::meaning {
namespace {

using Texts = std::vector<std::string>;

std::string listOf(const Texts& parts) { return "(" + join(parts, " ") + ")"; }

std::string_view keywordOf(core::Conjunction::Style style) {
  switch (style) {
    case core::Conjunction::Style::Conj:
      return "conj";
    case core::Conjunction::Style::All:
      return "all";
    case core::Conjunction::Style::Alli:
      return "alli";
    case core::Conjunction::Style::Relation:
      break;
  }
  return "fresh ()";
}

std::string_view keywordOf(core::Disjunction::Style style) {
  switch (style) {
    case core::Disjunction::Style::Condi:
      return "condi";
    case core::Disjunction::Style::Conda:
      return "conda";
    case core::Disjunction::Style::Condu:
      return "condu";
    case core::Disjunction::Style::Conde:
    case core::Disjunction::Style::Disj:
      break;
  }
  return "conde";
}

class CodeWriter {
 public:
  explicit CodeWriter(const Substitution& substitute) : substitute_(substitute) {}

  std::string write(const core::Expr& expr) {
    const auto* call = expr.as<core::Call>();
    const auto* all = expr.as<core::Conjunction>();
    // The span of these may be a piece of a quasiquote, or a whole definition.
    const bool isPiece = expr.kind == core::Kind::Constant || expr.kind == core::Kind::List ||
                         (call != nullptr && isSplice(*call)) ||
                         (all != nullptr && all->style == core::Conjunction::Style::Relation) ||
                         (expr.kind == core::Kind::Lambda && expr.as<core::Lambda>()->name);
    return expr.generated || isPiece ? spellOut(expr) : copy(expr);
  }

  /// The text at the span of `expr`.
  std::string copy(const core::Expr& expr) {
    std::map<std::uint32_t, std::pair<std::uint32_t, std::string>> replacements;
    core::walk(expr, [&](const core::Expr& node) {
      const auto* name = node.as<core::Reference>();
      if (name == nullptr || node.generated || !expr.span.contains(node.span)) return;
      if (std::optional<std::string> text = substituted(*name->binding)) {
        replacements[node.span.begin] = {node.span.end, std::move(*text)};
      }
    });
    const std::string_view whole = expr.span.text();
    std::string text;
    std::uint32_t copied = expr.span.begin;
    for (const auto& [begin, replacement] : replacements) {
      if (begin < copied) continue;
      text.append(whole.substr(copied - expr.span.begin, begin - copied));
      text.append(replacement.second);
      copied = replacement.first;
    }
    text.append(whole.substr(copied - expr.span.begin));
    std::erase(text, '\r');
    return text;
  }

 private:
  std::optional<std::string> substituted(const core::Binding& name) const {
    return substitute_ ? substitute_(name) : std::nullopt;
  }

  Texts all(core::Exprs exprs, Texts texts = {}) {
    for (const core::Expr* expr : exprs) texts.push_back(write(*expr));
    return texts;
  }

  Texts childrenOf(const core::Expr& expr) {
    Texts texts;
    core::forEachChild(expr, [&](const core::Expr& child) { texts.push_back(write(child)); });
    return texts;
  }

  std::string binder(const core::Binding& name) const {
    return substituted(name).value_or(writeLocalName(name));
  }

  Texts binders(core::Bindings names) const {
    Texts texts;
    for (const core::Binding* name : names) texts.push_back(binder(*name));
    return texts;
  }

  std::string pairs(core::Bindings names, core::Exprs values) {
    Texts texts;
    for (std::size_t at = 0; at < names.size(); ++at) {
      texts.push_back(listOf({binder(*names[at]), write(*values[at])}));
    }
    return listOf(texts);
  }

  Texts formalsAndBody(const core::Lambda& lambda) {
    Texts formals = binders(lambda.parameters);
    if (lambda.rest != nullptr) formals.push_back(". " + binder(*lambda.rest));
    const bool isBare = lambda.rest != nullptr && lambda.parameters.empty();
    // The body of a `defrel` has the span of the whole definition.
    const bool isRelation = lambda.body->span == lambda.span;
    return {isBare ? binder(*lambda.rest) : listOf(formals),
            isRelation ? spellOut(*lambda.body) : write(*lambda.body)};
  }

  std::string spellOutProcedure(const core::Lambda& lambda) {
    const auto* body = lambda.body->as<core::Conjunction>();
    if (body == nullptr || body->style != core::Conjunction::Style::Relation || !lambda.name ||
        lambda.rest != nullptr) {
      return writeForm("lambda", formalsAndBody(lambda));
    }
    // In some dialects nothing but `defrel` delays a goal.
    const std::string name = writeSymbol(lambda.name.text());
    const std::string header = writeForm(name, binders(lambda.parameters));
    return listOf({"let ()", writeForm("defrel", all(body->goals, {header})), name});
  }

  std::string spellOut(const core::Expr& expr) {
    using enum core::Kind;
    switch (expr.kind) {
      case Constant: {
        const Datum* datum = expr.as<core::Constant>()->datum;
        if (datum == nullptr) return "(if #f #f)";
        const bool isQuoted =
            datum->isSymbol() || datum->isList() || datum->kind == DatumKind::Vector;
        return (isQuoted ? "'" : "") + writeDatum(*datum);
      }
      case Reference:
        return binder(*expr.as<core::Reference>()->binding);
      case Assign:
        return writeForm("set! " + binder(*expr.as<core::Assign>()->binding), childrenOf(expr));
      case Lambda:
        return spellOutProcedure(*expr.as<core::Lambda>());
      case CaseLambda: {
        Texts cases;
        for (const core::Lambda* each : expr.as<core::CaseLambda>()->cases) {
          cases.push_back(listOf(formalsAndBody(*each)));
        }
        return writeForm("case-lambda", cases);
      }
      case Call: {
        const auto& call = *expr.as<core::Call>();
        return writeForm(isSplice(call) ? "append" : write(*call.callee), all(call.arguments));
      }
      case List: {
        const auto& list = *expr.as<core::List>();
        if (list.tail == nullptr) return writeForm("list", all(list.items));
        std::string text;
        for (const std::string& item : all(list.items)) text += "(cons " + item + " ";
        return text + write(*list.tail) + std::string(list.items.size(), ')');
      }
      case If:
        return writeForm("if", childrenOf(expr));
      case Let: {
        const auto& let = *expr.as<core::Let>();
        return listOf(
            {let.recursive ? "letrec*" : "let", pairs(let.bindings, let.values), write(*let.body)});
      }
      case Sequence:
        return writeForm("begin", childrenOf(expr));
      case Fresh:
        return writeForm("fresh " + listOf(binders(expr.as<core::Fresh>()->variables)),
                         childrenOf(expr));
      case Conjunction:
        return writeForm(keywordOf(expr.as<core::Conjunction>()->style), childrenOf(expr));
      case Disjunction: {
        Texts clauses;
        for (const core::Clause& clause : expr.as<core::Disjunction>()->clauses) {
          const bool lacksQuestion = clause.isElse || clause.goals.empty();
          clauses.push_back(listOf(all(clause.goals, Texts(lacksQuestion ? 1 : 0, "succeed"))));
        }
        return writeForm(keywordOf(expr.as<core::Disjunction>()->style), clauses);
      }
      case Project: {
        const auto& project = *expr.as<core::Project>();
        return listOf(
            {"let", pairs(project.variables, project.sources),
             writeForm("project " + listOf(binders(project.variables)), all(project.goals))});
      }
      case Run: {
        const auto& run = *expr.as<core::Run>();
        const Texts variables = binders(run.variables);
        return writeForm(run.count != nullptr ? "run " + write(*run.count) : "run*",
                         all(run.goals, {run.bareVariable ? variables[0] : listOf(variables)}));
      }
      case Define:
      case Test:
      case Opaque:
        break;
    }
    return copy(expr);
  }

  const Substitution& substitute_;
};

}  // namespace

std::string writeForm(std::string_view head, std::span<const std::string> parts) {
  return format("({}{}{})", head, parts.empty() ? "" : " ", join(parts, " "));
}

std::string VariableNamer::name(std::string_view stem) {
  const std::string base(stem.empty() || stem == "_" ? "any" : stem);
  std::string name = base;
  while (taken_.contains(name) || isReserved_(name)) {
    name = format("{}-{}", base, ++lastNumbers_[base] + 1);
  }
  return keep(name);
}

std::string VariableNamer::keep(std::string_view name) {
  taken_.emplace(name);
  return writeSymbol(name);
}

bool disturbsQuasiquote(std::string_view datum) {
  const bool isCompound = datum.ends_with(')') && datum != "()";
  return isCompound || datum == "unquote" || datum == "unquote-splicing" || datum == "quasiquote";
}

bool isSplice(const core::Call& call) {
  const auto* callee = call.callee->as<core::Reference>();
  return callee != nullptr && callee->binding->primitive != nullptr &&
         callee->binding->primitive->intrinsic == core::Intrinsic::Append &&
         callee->span.text() != "append";
}

std::string writeLocalName(const core::Binding& name) {
  const bool isApart = name.generated && isLocal(name);
  return writeSymbol(isApart ? format("{}.{}", name.name.text(), name.id) : name.name.text());
}

std::string writeCode(const core::Expr& expr, const Substitution& substitute, bool isWholeUse) {
  CodeWriter writer(substitute);
  return isWholeUse && expr.generated ? writer.copy(expr) : writer.write(expr);
}

}  // namespace relata::meaning
