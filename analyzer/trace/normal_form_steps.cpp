#include "trace/normal_form_steps.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "analysis/reports/normal_text.h"
#include "analysis/reports/solving_text.h"
#include "base/limits.h"
#include "base/text.h"
#include "scheme/runtime/print.h"
#include "solver/strategies/ednf/loop.h"
#include "solver/unfolding/goal_writer.h"

namespace relata::trace {
namespace {

constexpr std::size_t mostConjunctionsShown = 1000;
constexpr std::size_t longestReason = 100;

Span spanOfTask(const Task& task) {
  const core::Expr* source = task.node->goal->source;
  return source != nullptr ? source->span : Span();
}

/// Runs the loop, and writes down what each move does.
class NormalFormStepper {
 public:
  NormalFormStepper(Interpreter& interpreter, const core::Run& query, Value goal, Answers& answers,
                    std::vector<Step>& steps)
      : query_(query),
        answers_(answers),
        steps_(steps),
        conjunction_(interpreter, goal, Unfolder::Purpose::Explaining),
        loop_(conjunction_, mostConjunctionsShown) {
    conjunction_.dropped = [this](const std::vector<Task>& goals, const Task* culprit) {
      noteDropped(goals, culprit);
    };
  }

  /// Nothing while more steps can follow.
  std::optional<Ending> run(std::uint32_t count) {
    if (!develop({Action::Convert})) return tooLarge();
    while (!answers_.areEnough() && !loop_.form().items.empty()) {
      if (steps_.size() > count) return std::nullopt;
      if (loop_.emitSimple(answers_)) {
        step_.answers = {answers_.texts().back()};
        finishStep({Action::Emit});
        continue;
      }
      if (!develop({Action::ReplaceCalls, loop_.releaseCalls()})) return tooLarge();
    }
    return conjunction_.ending(answers_);
  }

 private:
  using Action = analysis::StepAction::Kind;

  static Ending tooLarge() {
    return {Outcome::Budget, analysis::formTooLargeText(mostConjunctionsShown)};
  }

  bool develop(const analysis::StepAction& action) {
    if (!loop_.develop()) return false;
    finishStep(action);
    return true;
  }

  void finishStep(const analysis::StepAction& action) {
    step_.action = analysis::actionText(action, step_.dropped.size());
    step_.text = formText();
    charge(step_.text);
    steps_.push_back(std::exchange(step_, {}));
  }

  void charge(const std::string& text) {
    conjunction_.unfolder.runtime.spend(static_cast<std::int64_t>(text.size() / 8));
    requirePrintable(bytes_ += text.size());
  }

  std::vector<Value> queryVariables() const {
    Value target = conjunction_.unfolder.target();
    if (target.isVariable()) return {target};
    std::vector<Value> variables;
    for (; target.isPair(); target = target.cdr()) variables.push_back(target.car());
    return variables;
  }

  /// The current conjunction, with its equations solved for the query's variables.
  std::vector<std::string> textsOf(const std::vector<Task>& goals, GoalWriter& writer) {
    const std::vector<Value> variables = queryVariables();
    for (const Value variable : variables) writer.nameOf(variable);
    std::vector<std::string> texts;
    for (const Value variable : variables) {
      if (conjunction_.unfolder.store.walk(variable) == variable) continue;
      const std::string value = writer.term(variable);
      texts.push_back(format("(== {} {})", writer.nameOf(variable), value));
    }
    const auto solved = static_cast<std::ptrdiff_t>(texts.size());
    for (const Task& goal : goals) texts.push_back(writer.goal(goal));
    const std::vector<std::string> constraints = writer.constraints();
    texts.insert(texts.begin() + solved, constraints.begin(), constraints.end());
    return texts;
  }

  void noteDropped(const std::vector<Task>& goals, const Task* culprit) {
    GoalWriter writer(conjunction_.unfolder, limits::answerBytes);
    const std::string text = format("({})", join(textsOf(goals, writer), " "));
    charge(text);
    std::string reason;
    if (culprit == nullptr) {
      reason = analysis::incompleteReason(conjunction_.waitingAmong(goals));
    } else if (culprit->node->goal->kind == GoalTree::Kind::Fail) {
      reason = analysis::reachedFailReason();
    } else {
      GoalWriter brief(conjunction_.unfolder, longestReason);
      const std::string values = brief.values(*culprit);
      reason = analysis::failedGoalReason(brief.quote(*culprit), values);
    }
    step_.dropped.push_back({excerpt(text, text.size()), std::move(reason),
                             culprit != nullptr ? spanOfTask(*culprit) : Span()});
  }

  /// `texts` ends with those of `tasks`.
  void noteConjunction(const std::vector<std::string>& texts, const std::vector<Task>& tasks) {
    std::vector<StepGoal>& goals = step_.conjunctions.emplace_back();
    for (const std::string& text : texts) goals.push_back({text});
    for (std::size_t index = 0; index < tasks.size(); ++index) {
      goals[goals.size() - tasks.size() + index].span = spanOfTask(tasks[index]);
    }
  }

  std::string formText() {
    std::vector<std::vector<std::string>> conjunctions;
    std::vector<std::string> fresh;
    std::unordered_set<std::string> seen;
    GoalWriter heading(conjunction_.unfolder, 0);
    for (const Value variable : queryVariables()) seen.insert(heading.nameOf(variable));
    for (const Branch& branch : loop_.form().items) {
      conjunction_.resume(branch);
      GoalWriter writer(conjunction_.unfolder, limits::answerBytes);
      const std::vector<Task> tasks = conjunction_.goals();
      conjunctions.push_back(textsOf(tasks, writer));
      noteConjunction(conjunctions.back(), tasks);
      charge(join(conjunctions.back(), ""));
      for (const std::string& name : writer.names()) {
        if (seen.insert(name).second) fresh.push_back(name);
      }
    }
    const std::optional<std::uint64_t> limit = answers_.limit();
    const std::string names = join(heading.names(), " ");
    return format("({} {}\n  {})", limit ? format("run {}", *limit - answers_.size()) : "run*",
                  query_.bareVariable ? names : "(" + names + ")",
                  analysis::layOutNormalForm(fresh, conjunctions, 2));
  }

  const core::Run& query_;
  Answers& answers_;
  std::vector<Step>& steps_;
  ConjunctionSolver conjunction_;
  NormalFormLoop loop_;
  Step step_;
  std::size_t bytes_ = 0;
};

}  // namespace

Stepping stepThrough(const Query& query, std::uint32_t count) {
  Stepping shown;
  bool canGoOn = false;
  const Ending last = query.solveBy([&](Interpreter& interpreter, Value goal, Answers& answers) {
    const std::optional<Ending> ending =
        NormalFormStepper(interpreter, query.form, goal, answers, shown.steps).run(count);
    canGoOn = !ending;
    return ending.value_or(Ending());
  });
  if (!canGoOn) shown.ending = last;
  return shown;
}

}  // namespace relata::trace
