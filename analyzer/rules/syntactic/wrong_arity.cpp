#include <algorithm>
#include <unordered_map>
#include <vector>

#include "base/text.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

std::string arityOfLambda(const core::Lambda& lambda) {
  return format("{}{}", lambda.rest != nullptr ? "at least " : "", lambda.parameters.size());
}

/// Completes "takes ...".
std::string arityText(const KnownValue& callee) {
  std::string counts;
  if (const core::Lambda* lambda = callee.lambda()) {
    counts = arityOfLambda(*lambda);
  } else if (callee.procedure != nullptr) {
    std::vector<std::string> cases;
    for (const core::Lambda* one : callee.procedure->as<core::CaseLambda>()->cases) {
      cases.push_back(arityOfLambda(*one));
    }
    counts = join(cases, " or ");
  } else {
    const int least = callee.primitive->minArguments;
    const int most = callee.primitive->maxArguments;
    counts = most == core::Primitive::anyCount ? format("at least {}", least)
             : most == least                   ? format("{}", least)
                                               : format("{} to {}", least, most);
  }
  return counts + (counts == "1" || counts == "at least 1" ? " argument" : " arguments");
}

/// As in " (`front back whole`)"; empty when the user did not name the parameters.
std::string parameterList(const KnownValue& callee) {
  constexpr std::size_t mostShown = 12;
  const core::Lambda* lambda = callee.lambda();
  if (lambda == nullptr || callee.isBundled() || lambda->parameters.empty() ||
      lambda->parameters.size() > mostShown) {
    return {};
  }
  std::vector<std::string_view> names;
  for (const core::Binding* parameter : lambda->parameters) {
    if (parameter->generated) return {};
    names.push_back(parameter->name.text());
  }
  return format(" ({})", inBackticks(join(names, " ")));
}

/// Whether no Scheme gives the primitive optional arguments beyond those that Relata knows.
bool hasFixedArity(const core::Primitive& primitive) {
  return primitive.minArguments == primitive.maxArguments &&
         (primitive.goal != nullptr || primitive.intrinsic != core::Intrinsic::None ||
          primitive.strictArguments != 0 || primitive.name.ends_with('?'));
}

class Arities {
 public:
  explicit Arities(Context& context) : context_(context), semanticIndex_(context.semanticIndex) {
    for (const Diagnostic& fault : context.program.faults) {
      if (fault.rule != "missing-import") continue;
      const bool inEntry = fault.span.file == context.program.entry->file.get();
      lastMissingImport_ = std::max(lastMissingImport_, inEntry ? fault.span.begin : 0);
    }
  }

  void check() {
    for (const auto& [call, place] : semanticIndex_.calls) {
      checkCall(*call, place);
      const core::Binding* callee = bindingOf(*call->callee);
      if (callee != nullptr && callee->kind == core::BindingKind::Parameter && !callee->assigned &&
          !place.guarded) {
        parameterCalls_.try_emplace(callee, call);
      }
    }
    if (parameterCalls_.empty()) return;
    for (const auto& [call, place] : semanticIndex_.calls) checkPassedProcedures(*call, place);
  }

 private:
  bool isCertainToRefuse(const KnownValue& callee, std::size_t count,
                         const Surroundings& place) const {
    if (callee.accepts(count)) return false;
    if (context_.program.hasUnknownNames) {
      // Unknown code may define any name, but cannot undo a definition written after it.
      return callee.procedure != nullptr &&
             callee.procedure->span.file == context_.program.entry->file.get() &&
             callee.procedure->span.begin >= lastMissingImport_;
    }
    if (callee.primitive != nullptr) {
      return count < callee.primitive->minArguments || hasFixedArity(*callee.primitive);
    }
    // The user's Scheme may have optional arguments that a bundled procedure lacks.
    return !callee.isBundled() || place.role == Role::Goal ||
           semanticIndex_.values.resultOf(callee).is(KnownValue::Sort::Goal) ||
           (callee.lambda() != nullptr && count < callee.lambda()->parameters.size());
  }

  /// The procedure that `expr` gives if it cannot take `count` arguments, else an unknown value.
  /// A name with rival definitions must refuse them under each.
  KnownValue refusing(const core::Expr& expr, const Surroundings& place, std::size_t count) const {
    KnownValue value = semanticIndex_.valueAt(expr, place);
    const core::Binding* binding = bindingOf(expr);
    if (value.is(KnownValue::Sort::Procedure) && binding != nullptr &&
        binding->definitions.size() > 1) {
      for (const core::Define* definition : definitionsAt(*binding, place)) {
        value = semanticIndex_.values.of(*definition->value);
        if (!isCertainToRefuse(value, count, place)) break;
      }
    }
    return isCertainToRefuse(value, count, place) ? value : KnownValue{};
  }

  static std::string calleeName(const core::Expr& expr) {
    const core::Binding* binding = bindingOf(expr);
    if (binding == nullptr) return "this procedure";
    return inBackticks(expr.generated ? binding->name.text() : expr.span.text());
  }

  void checkCall(const core::Call& call, const Surroundings& place) {
    const KnownValue callee = refusing(*call.callee, place, call.arguments.size());
    if (callee.is(KnownValue::Sort::Unknown)) return;
    Diagnostic& diagnostic = context_.report(
        call.span, format("{} takes {}{}, but is given {}", calleeName(*call.callee),
                          arityText(callee), parameterList(callee), call.arguments.size()));
    const core::Binding* name = bindingOf(*call.callee);
    if (name == nullptr || callee.procedure == nullptr || callee.isBundled()) return;
    const bool isRedefined = name->definitions.size() > 1;
    diagnostic.notes.push_back(
        {isRedefined ? definitionsAt(*name, place).back()->nameSpan : name->span,
         "it is defined here"});
  }

  void checkPassedProcedures(const core::Call& call, const Surroundings& place) {
    const core::Lambda* callee = semanticIndex_.valueAt(*call.callee, place).lambda();
    if (callee == nullptr || callee->parameters.size() != call.arguments.size()) return;
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      const auto use = parameterCalls_.find(callee->parameters[i]);
      if (use == parameterCalls_.end()) continue;
      const core::Expr& argument = *call.arguments[i];
      const std::size_t count = use->second->arguments.size();
      const KnownValue passed = refusing(argument, place, count);
      if (passed.is(KnownValue::Sort::Unknown)) continue;
      context_
          .report(argument.span,
                  format("{} takes {}, but {} calls it with {}", calleeName(argument),
                         arityText(passed), calleeName(*call.callee), count))
          .notes.push_back({use->second->span, "it is called here"});
    }
  }

  Context& context_;
  const SemanticIndex& semanticIndex_;
  std::uint32_t lastMissingImport_ = 0;
  /// For each parameter that is called whatever the other arguments are, the first such call.
  std::unordered_map<const core::Binding*, const core::Call*> parameterCalls_;
};

void checkWrongArity(Context& context) { Arities(context).check(); }

}  // namespace

const Rule wrongArityRule = {
    .name = "wrong-arity",
    .severity = Severity::Error,
    .summary = "A call with too few or too many arguments.",
    .explanation = R"(
A relation has one more argument than the function it mirrors, and that one is easy to leave out.
The rule follows local relations, aliases, and relations passed to another that calls them. Where a
name is defined more than once, a call is reported only if no definition that it can reach fits.
)",
    .bad = R"(
(defrel (firsto items item)
  (fresh (rest) (== items `(,item . ,rest))))

(run* (q) (firsto '(a b)))
)",
    .good = R"(
(defrel (firsto items item)
  (fresh (rest) (== items `(,item . ,rest))))

(run* (q) (firsto '(a b) q))
)",
    .check = checkWrongArity,
};

}  // namespace relata::rules
