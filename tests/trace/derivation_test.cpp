// Holds the tracer to the solver's own search, on random programs in each dialect.

#include <gmock/gmock.h>

#include <map>

#include "base/text.h"
#include "evaluate/evaluate.h"
#include "scheme/runtime/print.h"
#include "support/programs.h"
#include "support/random_program.h"
#include "trace/derivation.h"
#include "trace/tracer.h"

namespace relata::trace {
namespace {

using evaluate::Options;
using evaluate::QueryResult;
using testing_support::Features;
using testing_support::RandomProgram;

constexpr int answersAsked = 4;

Options optionsWith(std::uint64_t steps) {
  return {.allowance = {.steps = steps, .time = std::chrono::hours(1)}};
}

const core::Run& lastQuery(const Program& program) {
  return *program.forms.back().expr->as<core::Run>();
}

void collectVariables(Value term, std::map<std::uint64_t, Value>& byAge) {
  for (; term.isPair(); term = term.cdr()) collectVariables(term.car(), byAge);
  if (term.isVariable()) byAge.emplace(term.asVariable().age(), term);
}

/// The tests of a derivation as one query that has no call and no choice. Its variables are made in
/// the same order, which decides how disequalities are printed.
std::string replayOf(SiteRunner& runner, const Trace& trace) {
  runner.store.resume(BindingMap::empty);
  SiteWriter writer(runner, 1'000'000);
  std::map<std::uint64_t, Value> byAge;
  collectVariables(runner.unfolder.target(), byAge);
  std::vector<std::string> goals;
  for (const TraceEntry& entry : trace) {
    if (entry.kind != TraceEntry::Kind::Test) continue;
    for (const TermTree& term : entry.site.goal->terms)
      collectVariables(runner.valueOf(term, entry.site), byAge);
    goals.push_back(writer.instance(entry.site));
  }
  std::vector<std::string> names;
  names.reserve(byAge.size());
  for (const auto& [age, variable] : byAge) names.push_back(writer.terms.nameOf(variable));
  const bool isBare = traitsOf(runner.runtime.program.dialect).listsLoneVariable;
  return format("(run* {} (fresh ({}) {} (== replayed {})))", isBare ? "replayed" : "(replayed)",
                join(names, " "), join(goals, " "), writer.terms.term(runner.unfolder.target()));
}

/// Tells the branch that takes just the clauses that a derivation names.
class GuidedSearch final : public Tracer {
 public:
  GuidedSearch(SiteRunner& runner, const Derivation& derivation)
      : Tracer(runner, History::Dropped), decisions_(derivation.decisions) {}

  bool hasFollowedAll() { return mark() == decisions_.size(); }

 private:
  static constexpr std::uint64_t astray = UINT64_MAX;

  void enters(Activation& entered) override {
    if (entered.kind != Activation::Kind::Clause) return;
    mark() = mark() < decisions_.size() && decisions_[mark()].clause == entered.clauseIndex
                 ? mark() + 1
                 : astray;
  }

  const std::vector<Derivation::Decision>& decisions_;
};

/// Gives the number of derivations that were replayed.
std::size_t checkDerivations(RandomProgram& random) {
  const std::string query = random.query(answersAsked);
  SCOPED_TRACE(query);
  const auto program = testing_support::programOf(random.definitions() + query);
  const core::Run& run = lastQuery(*program);
  const QueryResult native = runQuery(*program, run, optionsWith(10'000));
  if (!native.ending.complete()) return 0;

  const Options ample = optionsWith(10'000'000);
  std::vector<std::string> answers;
  std::vector<std::string> replays;
  const Ending ending =
      inspectQuery(evaluate::traceable(*program, run, ample), [&](SiteRunner& runner, auto limit) {
        Tracer tracer(runner, Tracer::History::Kept);
        while (answers.size() != limit && tracer.advance() == Tracer::Stop::Answer) {
          answers.push_back(print(runner.runtime, runner.answer()));
          replays.push_back(replayOf(runner, tracer.trace()));
        }
      });
  EXPECT_TRUE(ending.complete()) << ending.detail;
  EXPECT_EQ(answers, native.answers);

  const auto reported =
      deriveAnswers(evaluate::traceable(*program, run, ample), {0, 1, 2, 3}).byAnswer;
  for (std::size_t at = 0; at < answers.size(); ++at) {
    const auto flat = testing_support::programOf(random.preamble() + replays[at]);
    EXPECT_THAT(runQuery(*flat, lastQuery(*flat), ample).answers, testing::ElementsAre(answers[at]))
        << replays[at];
    std::string guided;
    inspectQuery(evaluate::traceable(*program, run, ample), [&](SiteRunner& runner, auto) {
      GuidedSearch search(runner, reported.at(at));
      while (guided.empty() && search.advance() == Tracer::Stop::Answer) {
        if (search.hasFollowedAll()) guided = print(runner.runtime, runner.answer());
      }
    });
    EXPECT_EQ(guided, answers[at]);
  }
  return answers.size();
}

TEST(Derivations, ComeInTheDialectsOrderAndReplayToTheirAnswers) {
  std::size_t replayed = 0;
  testing_support::forEachRandomProgram(
      Features::all(), [&](RandomProgram& random) { replayed += checkDerivations(random); });
  RecordProperty("replayed", static_cast<int>(replayed));
  EXPECT_GT(replayed, testing_support::seedCount() / 4);
}

}  // namespace
}  // namespace relata::trace
