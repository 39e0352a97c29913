#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "evaluate/evaluator.h"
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
  /// Whether the form at `index` does nothing but ask for a result.
  bool onlyAsks(std::size_t index) const;

  /// Evaluates the form at `index` and reports its results. Any earlier forms that have not been
  /// evaluated come first, in silence. False when Relata could not finish the form.
  bool perform(std::size_t index, const TestFilter& filter = {});
  /// Evaluates as little as leads to `Selection::only`, and reports that.
  void performOnly();

  /// How many bytes the last of those two displayed.
  std::size_t bytesDisplayed() const { return displayed_; }
  /// Drops the first `bytes` that the next one displays.
  void skipOutput(std::size_t bytes) { skipped_ = bytes; }

 private:
  void display(std::string_view text);
  bool isQuery(const core::Expr& expr) const;
  const core::Expr* queryGivingValueOf(const core::Expr& form) const;
  void prepare(const core::Expr& expr, std::size_t end);
  void evaluateInSilence(std::size_t index);
  void performQueries(std::size_t index);
  void performTests(std::size_t index, const TestFilter& filter);
  void reportFailure(std::size_t index, const Ending& ending);
  std::optional<Ending> lostFormBefore(std::size_t index) const;

  const Program& written_;
  Selection selection_;
  const Options& options_;
  std::shared_ptr<const Program> prepared_;
  core::ClauseCounts coverage_;
  Reporter reporter_;
  Evaluator evaluator_;
  std::size_t next_ = 0;
  std::set<TextPlace> testsMet_;
  /// The last form that was evaluated for its effect and that Relata could not finish.
  std::optional<Ending> lostForm_;
  bool isFinished_ = true;
  bool isSilent_ = false;
  std::size_t displayed_ = 0;
  std::size_t skipped_ = 0;
  /// The start of what the written form in hand displayed, and whether it has come to a test.
  std::string output_;
  bool useHasResult_ = false;
};

}  // namespace relata::evaluate
