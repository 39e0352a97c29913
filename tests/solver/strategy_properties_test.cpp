// Properties of all the strategies, on seeded random programs.

#include <gtest/gtest.h>

#include <cstdlib>
#include <map>
#include <random>

#include "base/text.h"
#include "solver/ednf/steps.h"
#include "solver/strategy_support.h"

namespace relata::solver::strategy_support {
namespace {

/// Writes a pure program. The same `seed` gives the same one, and `order` shuffles its
/// conjunctions.
class RandomProgram {
 public:
  RandomProgram(unsigned seed, unsigned order, bool projects)
      : random_(seed), order_(order), projects_(projects) {
    constexpr std::string_view dialects[] = {"faster", "faster", "trs2"};
    hasConstraints_ = seed % 3 != 2;
    definitions = format(";; relata: dialect={}\n{}", dialects[seed % 3], library);
    // It raises an error on a logic variable, which is neither pair nor atom.
    definitions +=
        "(define (sizeof t) (cond ((pair? t) (+ (sizeof (car t)) (sizeof (cdr t))))"
        "                         ((or (null? t) (symbol? t)) 1) (else (+ t 0))))\n";
    for (; relations_ < 3; ++relations_) {
      const Names names{"a", "b"};
      const std::string base = conjunction(names, 0);
      definitions +=
          format("(defrel (r{} a b) (conde ({}) ({})))\n", relations_, base, freshGoal(names, 1));
    }
    --relations_;
    query = format("(run* (x y) {})", conjunction({"x", "y"}, 2));
  }

  std::string definitions;
  std::string query;

 private:
  using Names = std::vector<std::string>;

  // The distributions of the standard library differ between its implementations.
  std::size_t below(std::size_t bound) { return random_() % bound; }

  std::string datum(const Names& names, int depth) {
    constexpr std::string_view atoms[] = {"()", "()", "z", "k", "1", "2"};
    const std::size_t kind = below(depth > 0 ? 6 : 4);
    if (kind < 2) return "," + names[below(names.size())];
    if (kind < 4) return std::string(atoms[below(std::size(atoms))]);
    const std::string head = datum(names, depth - 1);
    const std::string tail = datum(names, depth - 1);
    return format("({} {}{})", head, kind == 4 ? ". " : "", tail);
  }

  std::string term(const Names& names) {
    return below(2) == 0 ? names[below(names.size())] : "`" + datum(names, 2);
  }

  std::string applied(std::string text, const Names& names, int count) {
    while (count-- > 0) text += " " + term(names);
    return "(" + text + ")";
  }

  std::string freshGoal(Names names, int depth) {
    names.push_back(format("v{}", names.size()));
    return format("(fresh ({}) {})", names.back(), conjunction(names, depth));
  }

  std::string goal(const Names& names, int depth) {
    const std::string& name = names[below(names.size())];
    switch (below(depth > 0 ? 14 : 5)) {
      case 0:
        if (!hasConstraints_) return "succeed";
        return below(2) == 0 ? applied("=/= " + name, names, 1) : "(absento 'k " + name + ")";
      case 1:
        if (!projects_ || below(2) == 0) return format("(membero {} '(1 2 k))", name);
        return format("(project ({0}) (== {1} (sizeof {0})))", name, term(names));
      case 5:
        return applied("joino", names, 3);
      case 6:
        return applied(below(2) == 0 ? "flipo" : "membero", names, 2);
      case 7:
        return hasConstraints_ && below(2) == 0 ? "(symbolo " + name + ")"
                                                : applied("nato", names, 1);
      case 8:
      case 9:
      case 10:
        return applied(format("r{}", below(relations_ + 1)), names, 2);
      case 11:
        return freshGoal(names, depth - 1);
      case 12:
      case 13: {
        const std::string first = conjunction(names, depth - 1);
        return format("(conde ({}) ({}))", first, conjunction(names, depth - 1));
      }
      default:
        return applied("== " + name, names, 1);
    }
  }

  std::string conjunction(const Names& names, int depth) {
    std::vector<std::string> goals(1 + below(depth > 0 ? 3 : 2));
    for (std::string& each : goals) each = goal(names, depth);
    for (std::size_t at = goals.size(); at > 1; --at)
      std::swap(goals[at - 1], goals[order_() % at]);
    return join(goals, " ");
  }

  std::mt19937 random_;
  std::mt19937 order_;
  bool projects_;
  bool hasConstraints_ = false;
  std::size_t relations_ = 0;
};

/// $RELATA_SEEDS asks for a longer run.
unsigned seedCount() {
  const char* wanted = std::getenv("RELATA_SEEDS");  // NOLINT(concurrency-mt-unsafe)
  return wanted != nullptr ? static_cast<unsigned>(std::stoul(wanted)) : 150;
}

constexpr std::uint64_t fewSteps = 20'000;
constexpr std::uint64_t manySteps = 50'000'000;

bool isFinished(const QueryResult& result) { return result.ending.outcome == Outcome::Finished; }

TEST(StrategyProperties, AllAgreeWhereverOneFinishesWhateverTheOrderOfGoals) {
  std::map<std::string, unsigned> seen;
  for (unsigned seed = 0; seed < seedCount(); ++seed) {
    const RandomProgram written(seed, 0, false);
    SCOPED_TRACE(written.definitions + written.query);
    const Queried queried(written.definitions + written.query);
    const QueryResult own = queried.run(Strategy::Interleave, fewSteps);
    const QueryResult expected = isFinished(own) ? own : queried.run(Strategy::Ednf, fewSteps);
    if (own.ending.outcome == Outcome::Diverges) {
      ++seen["diverges"];
      EXPECT_FALSE(queried.run(Strategy::Interleave, 10 * fewSteps).ending.complete());
    }
    if (!isFinished(expected)) continue;
    ++seen[!isFinished(own) ? "rescued" : own.answers.empty() ? "empty" : "answered"];
    EXPECT_TRUE(std::ranges::includes(sorted(expected.answers), sorted(own.answers)));
    for (unsigned order = 0; order < 3; ++order) {
      const RandomProgram shuffled(seed, order, false);
      const Queried again(shuffled.definitions + shuffled.query);
      for (const Strategy strategy : {Strategy::Ednf, Strategy::Planned}) {
        const QueryResult result = again.run(strategy, manySteps);
        EXPECT_TRUE(isFinished(result)) << nameOf(strategy) << order << result.ending.detail;
        EXPECT_EQ(sorted(result.answers), sorted(expected.answers)) << nameOf(strategy) << order;
      }
    }
  }
  for (const char* kind : {"diverges", "rescued", "empty", "answered"})
    EXPECT_GE(seen[kind], seedCount() / 40) << kind;
}

TEST(StrategyProperties, TheOrderOfGoalsDoesNotMatterToAProject) {
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seedCount(); ++seed) {
    const auto run = [&](unsigned order, Strategy strategy, std::uint64_t steps) {
      const RandomProgram shuffled(seed, order, true);
      return Queried(shuffled.definitions + shuffled.query).run(strategy, steps);
    };
    const RandomProgram written(seed, 0, true);
    SCOPED_TRACE(written.definitions + written.query);
    const QueryResult expected = run(0, Strategy::Ednf, fewSteps);
    if (!isFinished(expected)) continue;
    ++compared;
    for (const Strategy strategy : {Strategy::Ednf, Strategy::Planned}) {
      const QueryResult result = run(1 + seed % 5, strategy, manySteps);
      EXPECT_TRUE(isFinished(result)) << nameOf(strategy) << result.ending.detail;
      EXPECT_EQ(sorted(result.answers), sorted(expected.answers)) << nameOf(strategy);
    }
  }
  EXPECT_GT(compared, seedCount() / 2);
}

TEST(StrategyProperties, EachStepReadsBackAsWhatIsLeftOfTheQuery) {
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seedCount() / 2; ++seed) {
    const RandomProgram written(seed, 0, true);
    const Queried queried(written.definitions + written.query);
    const QueryResult whole = queried.run(Strategy::Ednf, fewSteps);
    if (!isFinished(whole)) continue;
    const Stepping shown =
        stepThrough(*queried.program, queried.query, 3, optionsFor(Strategy::Ednf, manySteps));
    std::vector<std::string> emitted;
    for (const Step& step : shown.steps) {
      emitted.insert(emitted.end(), step.answers.begin(), step.answers.end());
      std::vector<std::string> all =
          Queried(written.definitions + step.text).run(Strategy::Ednf, manySteps).answers;
      all.insert(all.end(), emitted.begin(), emitted.end());
      EXPECT_EQ(sorted(all), sorted(whole.answers)) << written.definitions << written.query << "\n"
                                                    << step.text;
      ++compared;
    }
  }
  EXPECT_GT(compared, seedCount() / 2);
}

}  // namespace
}  // namespace relata::solver::strategy_support
