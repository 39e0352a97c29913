#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/ending.h"
#include "base/text.h"
#include "evaluate/options.h"
#include "expand/core/program.h"
#include "trace/query.h"

/// Runs programs. Each call has its own heap, so calls may run on several threads.
/// None throws on account of the evaluated code.
namespace relata::evaluate {

struct QueryResult {
  /// Null for a query that only the project's own miniKanren has a form for.
  const core::Run* query = nullptr;
  Span span = {};
  /// As `write` prints them. Whatever the ending, these are the answers found before it.
  std::vector<std::string> answers = {};
  Ending ending = {};
  std::uint64_t steps = 0;
  /// The one that ran, so never `Auto`.
  Engine engine = Engine::Native;
  /// The solver only modelled the miniKanren in use, as `Program::inexactDialect` says.
  bool approximate = false;
  /// The solver knows that this query may have other answers there, and `ending` says why.
  bool mayDiffer = false;
  /// False when the project's own form gave some other value, which is then the only answer.
  bool isList = true;

  /// The answers as one list.
  std::string text() const { return isList ? "(" + join(answers, " ") + ")" : join(answers, " "); }
};

struct TestResult {
  /// `Skipped` covers all that may be Relata's doing; `ending` gives the cause.
  enum class Status : std::uint8_t { Passed, Failed, Skipped };
  Span span = {};
  std::string title = {};
  Status status = Status::Passed;
  Ending ending = {};
  /// As `write` prints them; set only when the values differ.
  std::string expected = {};
  std::string actual = {};
  double seconds = 0;
  Engine engine = Engine::Native;
  bool approximate = false;
  /// Skipped because its harness says so, as `test-disable` does.
  bool isDisabled = false;
};

/// Told of each result as soon as it is known, on the evaluating thread.
class Listener {
 public:
  virtual ~Listener() = default;
  virtual void queryEnded(const QueryResult& /*result*/) {}
  virtual void testStarted(const Span& /*test*/, std::string_view /*title*/) {}
  virtual void testEnded(const TestResult& /*result*/) {}
  /// A top-level form that is neither query nor test did not complete, and evaluation goes on; or
  /// it called `exit` with a failure, or before all was reported. A complete `ending` is a remark.
  /// `form` lasts only as long as the call.
  virtual void formFailed(const TopLevelForm& /*form*/, const Ending& /*ending*/) {}
};

/// Which results an evaluation is for.
struct Selection {
  enum class Kind : std::uint8_t { Queries, Tests };
  Kind kind = Kind::Queries;
  /// One query or one test of the program; null for all.
  const core::Expr* only = nullptr;
};

/// A Scheme outside this process. Thread-safe.
class ExternalEngine {
 public:
  virtual ~ExternalEngine() = default;
  virtual void evaluate(const Program& program, const Selection& selection, const Options& options,
                        Listener& listener) const = 0;
};

/// The engine that the functions below start on, found without evaluating anything. After `Native`,
/// `Auto` still moves a form that reaches into the implementation to `Imported`.
Engine engineFor(const Program& program, const Options& options);

/// Evaluates the program in order and reports the entry's top-level queries. Here and below, a test
/// or a query that is not asked for is evaluated, in silence, only if later code may see its
/// effects.
void runQueries(const Program& program, const Options& options, Listener& listener);

/// Evaluates the program in order and reports its tests. A test that the evaluation could not reach
/// is reported as skipped.
void runTests(const Program& program, const Options& options, Listener& listener);

/// Evaluates one query anywhere in the program, after only the earlier forms that it depends on.
/// One that uses a variable of an enclosing procedure is `Unsupported`.
QueryResult runQuery(const Program& program, const core::Run& query, const Options& options);

/// The same query, for the trace layer to search on the native engine. `program` must outlive it.
trace::Query traceable(const Program& program, const core::Run& query, const Options& options);

/// Whether the program may have tests, also in a harness that only evaluation can expand.
bool mayHaveTests(const Program& program, const Options& options);

/// `runQuery` for one test.
TestResult runTest(const Program& program, const core::Test& test, const Options& options);

}  // namespace relata::evaluate
