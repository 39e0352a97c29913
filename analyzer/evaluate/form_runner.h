#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <chrono>
#include "evaluate/evaluator.h"
#include "evaluate/form_plan.h"
#include "evaluate/reporter.h"

namespace relata::evaluate {

/// A program on the native or the imported engine, evaluated one top-level form at a time.
class FormRunner {
 public:
  /// Asked each time that a test comes up. One that it refuses is passed over.
  using TestFilter = std::function<bool(const Span& test)>;

  /// `search` takes the place of the strategy, on `written` itself, since what it finds points into
  /// the program. Throws `BudgetExhausted` when cancelled.
  FormRunner(const Program& written, Engine engine, const Selection& selection,
             const Options& options, Listener& listener, const trace::Query::Search& search = {});
  ~FormRunner();
  FormRunner(const FormRunner&) = delete;
  FormRunner& operator=(const FormRunner&) = delete;

  /// What is evaluated, which may be another expansion of the written program.
  const Program& program() const { return prepared_ ? *prepared_ : written_; }
  /// Whether the program has called `exit`, or the evaluation is cancelled.
  bool isOver() const;
  FormPlan& plan() { return plan_; }

  /// Evaluates the form at `index` and reports its results. The earlier forms that it has not
  /// evaluated and may need come first, in silence.
  void perform(std::size_t index, const TestFilter& filter = {});
  /// Evaluates as little as leads to `Selection::only`, and reports that.
  void performOnly();
  /// The forms that `performOnly` evaluates first.
  std::vector<std::size_t> formsBeforeOnly();

  /// How many bytes the last of those two displayed.
  std::size_t bytesDisplayed() const { return displayed_; }
  /// Drops the first `bytes` that the next one displays.
  void skipOutput(std::size_t bytes) { skipped_ = bytes; }

 private:
  void display(std::string_view text);
  const core::Expr* onlyTarget() const;
  Evaluator::Focus plainFocus();
  void prepare(const core::Expr& target, const Approach& approach);
  Ending evaluateInSilence(std::size_t index, std::optional<std::chrono::milliseconds> time = {});
  void catchUp(std::size_t index);
  void performQueries(std::size_t index);
  void performTests(std::size_t index, const TestFilter& filter);
  std::vector<TestResult> unmetTestsIn(std::size_t index, const TestFilter& filter);
  void reportEarlyExit(std::size_t index, std::int64_t status, const TestFilter& filter);
  void reportFailure(std::size_t index, const Ending& ending);
  std::optional<Ending> lostFormBefore(std::size_t index);

  const Program& written_;
  Selection selection_;
  const Options& options_;
  std::shared_ptr<const Program> prepared_;
  FormPlan plan_;
  core::ClauseCounts coverage_;
  Reporter reporter_;
  Evaluator evaluator_;
  std::size_t next_ = 0;
  std::set<TextPlace> testsMet_;
  /// The last form that was evaluated for its effect and that Relata could not finish.
  std::optional<Ending> lostForm_;
  bool isSilent_ = false;
  std::size_t displayed_ = 0;
  std::size_t skipped_ = 0;
};

}  // namespace relata::evaluate
