#include <string_view>

#include "base/text.h"
#include "expand/scopes/datum_factory.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/written.h"
#include "syntax/walk.h"

namespace relata::rules {
namespace {

class OpaqueTerms {
 public:
  explicit OpaqueTerms(Context& context)
      : context_(context),
        semanticIndex_(context.semanticIndex),
        vectorsAreVariables_(context.program.inexactDialect.empty()) {}

  void check(const core::Call& call, const Surroundings& place) {
    const KnownValue callee = semanticIndex_.valueAt(*call.callee, place);
    const BuiltinGoal* goal = callee.builtinGoal();
    // The user's own relation may take the container apart with Scheme.
    const bool unifies =
        goal != nullptr ? goal->goalCount == 0 && goal->onlyPacks()
                        : callee.isBundled() &&
                              semanticIndex_.values.resultOf(callee).is(KnownValue::Sort::Goal);
    if (!unifies) return;
    const std::size_t reported = context_.found.size();
    for (const core::Expr* term : call.arguments) {
      forEachLeaf(*term, [&](const core::Expr& leaf) {
        if (context_.found.size() == reported) checkLeaf(leaf, place);
      });
    }
  }

 private:
  /// The word for what a call builds, if that holds its arguments and is no pair.
  std::string_view containerOf(const core::Call& call, const Surroundings& place) const {
    const KnownValue callee = semanticIndex_.valueAt(*call.callee, place);
    const core::Lambda* lambda = callee.lambda();
    std::string_view name;
    if (callee.primitive != nullptr) name = callee.primitive->name;
    if (lambda != nullptr && callee.isBundled()) name = lambda->name.text();
    if (expand::isAmong(name, "vector vector-immutable list->vector")) return "vector";
    if (expand::isAmong(name, "hash hasheq hasheqv make-hash make-immutable-hash"))
      return "hash table";
    if (name == "box") return "box";
    const auto* body = lambda != nullptr ? lambda->body->as<core::Call>() : nullptr;
    const core::Binding* maker = body != nullptr ? bindingOf(*body->callee) : nullptr;
    return maker != nullptr && maker->name == "%make-record" && !callee.isBundled() ? "struct" : "";
  }

  void checkLeaf(const core::Expr& leaf, const Surroundings& place) {
    if (const auto* constant = leaf.as<core::Constant>()) return checkConstant(*constant);
    const auto* call = leaf.as<core::Call>();
    const std::string_view container = call != nullptr ? containerOf(*call, place) : "";
    if (container.empty()) return;
    if (container == "vector" && vectorsAreVariables_) return reportVector(leaf.span);
    const core::Binding* hidden = nullptr;
    for (const core::Expr* argument : call->arguments) {
      forEachLeaf(*argument, [&](const core::Expr& part) {
        const core::Binding* name = bindingOf(part);
        if (hidden == nullptr && name != nullptr && name->kind == core::BindingKind::Logic) {
          hidden = name;
        }
      });
    }
    if (hidden == nullptr) return;
    context_.report(leaf.span, format("miniKanren looks only inside pairs, so it never sees {} in "
                                      "this {}; use a list, with a symbol as its tag",
                                      inBackticks(hidden->name.text()), container));
  }

  void checkConstant(const core::Constant& constant) {
    if (constant.datum == nullptr || !vectorsAreVariables_) return;
    const Datum* vector = nullptr;
    walkDatum(*constant.datum, [&](const Datum& part) {
      if (vector == nullptr && part.kind == DatumKind::Vector) vector = &part;
    });
    if (vector != nullptr) reportVector(vector->span);
  }

  void reportVector(const Span& vector) {
    context_.report(vector, format("this miniKanren takes every vector for a logic variable, so {} "
                                   "unifies with anything; use a list",
                                   inBackticks(vector)));
  }

  Context& context_;
  const SemanticIndex& semanticIndex_;
  /// As in each dialect's reference implementation.
  bool vectorsAreVariables_;
};

void checkOpaqueTerm(Context& context) {
  if (context.program.implementation.hasOwnUnifier || context.program.hasUnknownNames) return;
  OpaqueTerms terms(context);
  for (const auto& [call, place] : context.semanticIndex.calls) terms.check(*call, place);
}

}  // namespace

const Rule opaqueTermRule = {
    .name = "opaque-term",
    .severity = Severity::Warning,
    .summary = "A vector in a term, or a logic variable inside a struct, hash table or box.",
    .explanation = R"(
Unification takes pairs apart and nothing else. A variable inside any other container is never
bound, and its value never shows in an answer. Vectors are worse: the reference implementations make
their variables from vectors, and take any vector for one. The rule is silent under a
miniKanren with a unifier of its own, and while an import is unresolved.
)",
    .bad = R"(
(run* (q)
  (fresh (x) (== (vector 'point x) (vector 'point 1)) (== q x)))
)",
    .good = R"(
(run* (q)
  (fresh (x) (== (list 'point x) (list 'point 1)) (== q x)))
)",
    .check = checkOpaqueTerm,
};

}  // namespace relata::rules
