#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "expand/core/program.h"

/// The solver's entry points. Each call has its own heap, so calls may run on several threads.
/// None throws on account of the evaluated code.
namespace relata::solver {

enum class Strategy : std::uint8_t { Interleave, Ednf, Planned };
enum class Outcome : std::uint8_t { Finished, Limit, Diverges, Budget, Unsupported, Error };
/// Whose miniKanren does the search: the solver's, the project's own on Relata's Scheme, or the
/// project's own on the user's Scheme. `Auto` picks one of the first two.
enum class Engine : std::uint8_t { Auto, Native, Imported, External };

std::string_view nameOf(Strategy strategy);
std::string_view nameOf(Engine engine);
std::string_view nameOf(Outcome outcome);
std::optional<Strategy> strategyNamed(std::string_view name);
std::optional<Engine> engineNamed(std::string_view name);

/// How an evaluation ended.
struct Ending {
  Outcome outcome = Outcome::Finished;
  /// One sentence of plain text: the cause when not complete, else empty or a remark.
  std::string detail = {};
  /// The code that `detail` is about, if any.
  Span span = {};

  bool complete() const { return outcome == Outcome::Finished || outcome == Outcome::Limit; }
};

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
  /// False when the project's own form gave some other value, which is then the only answer.
  bool isList = true;

  /// The answers as one list.
  std::string text() const;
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

/// For each clause that took part in an answer, how many answers it took part in.
using ClauseCounts = std::map<const core::Clause*, std::uint64_t>;

class ExternalEngine;

struct Options {
  Strategy strategy = Strategy::Interleave;
  /// Granted anew to each query, test and other top-level form.
  Allowance allowance = {};
  /// Replaces the count of the reported queries.
  std::optional<std::uint64_t> limit = {};
  /// Receives what the code displays; without it, output is dropped.
  std::function<void(std::string_view)> output = {};
  /// When set, coverage is added to it.
  ClauseCounts* coverage = nullptr;
  Engine engine = Engine::Auto;
  /// What `Engine::External` needs. It leaves the sandbox, so only the user may ask for one.
  std::shared_ptr<const ExternalEngine> external = {};
};

/// Told of each result as soon as it is known, on the evaluating thread.
class Listener {
 public:
  virtual ~Listener() = default;
  virtual void queryEnded(const QueryResult& /*result*/) {}
  virtual void testStarted(const Span& /*test*/, std::string_view /*title*/) {}
  virtual void testEnded(const TestResult& /*result*/) {}
  /// A top-level form that is neither query nor test did not complete. Evaluation goes on.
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

/// Evaluates the program in order and reports the entry's top-level queries, passing over tests.
void runQueries(const Program& program, const Options& options, Listener& listener);

/// Evaluates the program in order and reports its tests, passing over bare queries. A test that
/// the evaluation could not reach is reported as skipped.
void runTests(const Program& program, const Options& options, Listener& listener);

/// Evaluates one query anywhere in the program, after only the earlier forms that it depends on.
/// One that uses a variable of an enclosing procedure is `Unsupported`.
QueryResult runQuery(const Program& program, const core::Run& query, const Options& options);

/// The same for one test.
TestResult runTest(const Program& program, const core::Test& test, const Options& options);

}  // namespace relata::solver
