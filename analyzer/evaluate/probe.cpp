#include "evaluate/probe.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/text.h"
#include "evaluate/evaluator.h"
#include "evaluate/form_plan.h"
#include "scheme/runtime/data.h"
#include "scheme/runtime/print.h"
#include "solver/logic/store.h"

namespace relata::evaluate {
namespace {

/// Copies terms from another heap, which stands still meanwhile.
class TermImporter {
 public:
  TermImporter(Runtime& runtime, Store& from) : runtime_(runtime), from_(from) {}

  Value copy(Value term) {
    runtime_.requireStack();
    std::vector<Value> items;
    for (term = from_.walk(term); term.isPair(); term = from_.walk(term.cdr())) {
      runtime_.spend();
      items.push_back(copy(term.car()));
    }
    if (term.isVariable())
      term = variables_.try_emplace(term.bits(), runtime_.newVariable()).first->second;
    if (term.is(Type::String)) term = makeString(runtime_.heap, textOf(term));
    // A collection leaves a number where it is. Code means nothing in another program.
    if (term.isObject() && !term.is(Type::String) && !term.isNumber()) term = Value::unspecified();
    return makeList(runtime_.heap, items, term);
  }

 private:
  Runtime& runtime_;
  Store& from_;
  std::map<std::uint64_t, Value> variables_;
};

/// The expression's procedure, and one that says whether a goal has an answer.
void makeProcedures(Evaluator& evaluator, const Evaluator::Focus& focus, RootedValues& procedures) {
  const Program& program = evaluator.runtime.program;
  FormPlan plan(program, program, Selection::Kind::Queries);
  for (std::size_t index = 0; index < program.forms.size(); ++index) {
    if (program.forms[index].origin != Origin::Query) continue;
    const core::Expr& form = *program.forms[index].expr;
    for (const std::size_t needed : plan.formsNeededBy(form, {&form, index})) {
      if (program.forms[needed].expr->kind == core::Kind::Define)
        evaluator.evaluate(*program.forms[needed].expr, focus);
    }
    // This gives the evaluator the focus that a query inside the expression needs.
    evaluator.evaluate(form, focus);
    const Value procedure = evaluator.interpreter.evaluate(form);
    procedures.values.push_back(procedure);
  }
  if (procedures.values.size() != 2) raiseError("it must be one expression");
}

}  // namespace

std::string probeText(const std::vector<std::string>& names, const std::string& expression) {
  return format("(lambda ({})\n{}\n)\n(lambda (goal) (pair? (run 1 (q) goal)))", join(names, " "),
                expression);
}

ProbeResult runProbe(const Program& probe, const Allowance& allowance, Store& store,
                     const std::vector<Value>& values) {
  const Options options{.allowance = allowance};
  const Evaluator::Focus nothing;
  Listener deaf;
  Evaluator evaluator(probe, options, deaf);
  RootedValues procedures(evaluator.runtime.heap);
  ProbeResult result;
  const auto work = [&] {
    makeProcedures(evaluator, nothing, procedures);
    TermImporter importer(evaluator.runtime, store);
    std::vector<Value> arguments;
    arguments.reserve(values.size());
    for (const Value value : values) arguments.push_back(importer.copy(value));
    Value value = evaluator.interpreter.call(procedures.values[0], arguments);
    const bool isGoal = value.is(Type::Goal);
    if (isGoal) value = evaluator.interpreter.call(procedures.values[1], {&value, 1});
    result.isTrue = value.isTrue();
    result.text = !isGoal ? print(evaluator.runtime, value) : result.isTrue ? "succeed" : "fail";
  };
  try {
    result.ending = endingOf(work);
  } catch (const ProgramExit&) {
    result.ending = {Outcome::Error, "it calls `exit`"};
  }
  return result;
}

}  // namespace relata::evaluate
