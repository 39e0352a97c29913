#include "scheme/macros/macro_evaluator.h"

#include <utility>
#include <vector>

#include "scheme/interpreter/interpreter.h"
#include "scheme/macros/conversion.h"
#include "scheme/runtime/data.h"

namespace relata::scheme {
namespace {

/// Calls the expander with `value` as data, and raises what it refuses.
template <class Call>
auto callExpander(Runtime& runtime, Value value, Call&& call) {
  Arena arena;
  try {
    return call(datumOfValue(runtime, value, arena), runtime.budget().allowance());
  } catch (SyntaxFailure& failure) {
    throw Fault{
        {failure.isError ? Outcome::Error : Outcome::Unsupported, std::move(failure.message)}};
  }
}

void serveSyntaxObjects(Runtime& runtime, SyntaxEnvironment& environment) {
  runtime.host = [&runtime, &environment](Values request) {
    return callExpander(runtime, makeList(runtime.heap, request),
                        [&](const Datum& datum, const Allowance& allowance) {
                          return valueOfDatum(runtime, environment.perform(datum, allowance));
                        });
  };
}

class SandboxedMacros final : public MacroEvaluator, private Interpreter::Delegate {
 public:
  SandboxedMacros(const Program& program, SyntaxEnvironment& environment)
      : runtime_(program, {}), interpreter_(runtime_, *this) {
    serveSyntaxObjects(runtime_, environment);
  }

  std::optional<SyntaxFailure> evaluate(const core::Expr& form,
                                        const Allowance& allowance) override {
    runtime_.renewBudget(allowance);
    Ending ending;
    try {
      ending = endingOf([&] { interpreter_.evaluate(form); });
    } catch (const ProgramExit&) {
      ending = {Outcome::Unsupported, "it calls `exit`"};
    }
    if (ending.complete()) return std::nullopt;
    if (allowance.cancellation.stop_requested()) {
      throw BudgetExhausted(BudgetExhausted::Cause::Cancelled, ending.detail);
    }
    if (const auto* definition = form.as<core::Define>()) {
      interpreter_.noteFailedDefinition(*definition, ending);
    }
    return SyntaxFailure{ending.outcome == Outcome::Error, ending.detail,
                         ending.outcome == Outcome::Budget};
  }

 private:
  Value runQuery(const core::Run& /*query*/, Value /*count*/, Value /*goal*/) override {
    raiseUnsupported("a query inside a macro");
  }
  Value runTest(const core::Test& test, RootedValues& thunks) override {
    return test.harness != nullptr ? interpreter_.call(thunks.values[1]) : Value::unspecified();
  }

  Runtime runtime_;
  Interpreter interpreter_;
};

}  // namespace

std::unique_ptr<MacroEvaluator> makeMacroEvaluator(const Program& program,
                                                   SyntaxEnvironment& environment) {
  return std::make_unique<SandboxedMacros>(program, environment);
}

void connectToExpander(Interpreter& interpreter) {
  Runtime& runtime = interpreter.runtime;
  SyntaxEnvironment* environment = runtime.program.environment.get();
  if (environment == nullptr) return;
  serveSyntaxObjects(runtime, *environment);
  interpreter.expand = [&runtime, environment, defined = std::size_t{0}](Value form) mutable {
    runtime.beginEffect();
    std::vector<const core::Expr*> forms =
        callExpander(runtime, form, [&](const Datum& datum, const Allowance& allowance) {
          return environment->expand(datum, allowance);
        });
    const core::Exprs late = environment->lateDefinitions().subspan(defined);
    defined += late.size();
    forms.insert(forms.begin(), late.begin(), late.end());
    return forms;
  };
}

}  // namespace relata::scheme
