#include "explain/localisation/suspects.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "base/text.h"
#include "expand/core/reach.h"
#include "expand/core/walk.h"
#include "explain/static_findings.h"
#include "explain/wording.h"
#include "syntax/write.h"

namespace relata::explain {
namespace {

/// The most that each kind of clue adds to a score.
namespace weight {
constexpr double error = 4, checkError = 3, checkWarning = 1.5, checkHint = 0.2;
constexpr double wrongAnswers = 1, missingClause = 1.2, blockingGoal = 0.9, loop = 0.8;
constexpr double failingTests = 0.3;
constexpr double loneVariable = 0.6, unusedParameter = 0.3, loneClause = 0.8;
}  // namespace weight

class SuspectRanker {
 public:
  SuspectRanker(const CodeMap& map, std::span<const TestEvidence> tests, std::size_t focus)
      : map_(map), tests_(tests), focus_(tests[focus]) {
    forms_ = core::definitionsReachedBy(*focus_.test);
    const std::set<const core::Expr*> reached(forms_.begin(), forms_.end());
    for (std::size_t at = 0; at < map.regions().size(); ++at) {
      const Region& region = map.regions()[at];
      if (!region.span.isBundled() &&
          (reached.contains(region.form) || focus_.test->span.contains(region.span)))
        suspects_[at].region = at;
    }
    for (const TestEvidence& test : tests) {
      if (test.isStudied) count(test);
    }
  }

  std::vector<Suspect> rank(std::span<const Diagnostic> diagnostics) {
    addErrorsAndLoops();
    addWrongAnswers();
    addMissingAnswers();
    addFailingTests();
    addLooseEnds();
    addDiagnostics(diagnostics);
    std::vector<Suspect> ranked;
    for (auto& [region, suspect] : suspects_) {
      std::ranges::stable_sort(suspect.clues, std::greater<>(), &Suspect::Clue::weight);
      suspect.runsInFailingTest = parts_[region].failingTests > 0;
      ranked.push_back(std::move(suspect));
    }
    std::ranges::stable_sort(ranked, std::greater<>(), &Suspect::score);
    return ranked;
  }

 private:
  /// Each test counts for one, which its answers share.
  struct Participation {
    double wrong = 0;
    double right = 0;
    std::size_t wrongAnswers = 0;
    std::size_t rightAnswers = 0;
    std::size_t failingTests = 0;
    std::size_t passingTests = 0;
  };

  std::optional<std::size_t> regionAt(const void* code, const Span& span) {
    const auto [known, isNew] = regionOfCode_.try_emplace(code);
    if (isNew) known->second = map_.regionAt(span);
    return known->second;
  }

  std::set<std::size_t> regionsIn(const trace::Spectrum::Answer& answer) {
    std::set<std::size_t> regions;
    const auto add = [&](const void* code, const Span& span) {
      if (const auto region = regionAt(code, span)) regions.insert(*region);
    };
    for (const auto& [goal, runs] : answer.goals) add(goal, goal->span);
    for (const auto& [clause, runs] : answer.clauses) add(clause, clause->span);
    return regions;
  }

  void count(const TestEvidence& test) {
    const bool fails = test.verdict == TestEvidence::Verdict::Fails;
    const auto& answers = test.spectrum.answers;
    const auto wrongCount = static_cast<std::size_t>(
        std::ranges::count_if(test.extra, [&](std::size_t at) { return at < answers.size(); }));
    // Where expected answers cannot be derived, others take their places and may be right.
    const double trust = test.underivable.empty() ? 1 : 0.3;
    std::set<std::size_t> touched;
    for (std::size_t at = 0; at < answers.size(); ++at) {
      const bool isWrong = test.extra.contains(at);
      const double share = isWrong ? trust / wrongCount : 1.0 / (answers.size() - wrongCount);
      if (isWrong) {
        wrong_ += share;
        ++wrongAnswers_;
      }
      for (const std::size_t region : regionsIn(answers[at])) {
        Participation& part = parts_[region];
        (isWrong ? part.wrong : part.right) += share;
        ++(isWrong ? part.wrongAnswers : part.rightAnswers);
        touched.insert(region);
      }
    }
    for (const core::Expr* goal : test.spectrum.reached) {
      const auto region = regionAt(goal, goal->span);
      // A passing test says nothing of a clause that it only turns down.
      if (region && fails) touched.insert(*region);
    }
    for (const std::size_t region : touched) {
      ++(fails ? parts_[region].failingTests : parts_[region].passingTests);
    }
    failingTests_ += fails ? 1 : 0;
  }

  void add(std::optional<std::size_t> region, double weight, const Span& span, std::string reason) {
    const auto suspect = region ? suspects_.find(*region) : suspects_.end();
    if (suspect == suspects_.end() || weight <= 0) return;
    suspect->second.score += weight;
    suspect->second.clues.push_back({weight, span, std::move(reason)});
  }

  void addErrorsAndLoops() {
    const Ending& ending = focus_.result.ending;
    if (focus_.symptom == Symptom::Error)
      add(map_.regionAt(ending.span), weight::error, ending.span, "the error is raised here");
    std::set<const char*> seen;
    for (const TestEvidence& test : tests_) {
      if (!test.loop || !seen.insert(test.loop->call.span.text().data()).second) continue;
      const trace::ShownGoal& call = test.loop->call;
      add(map_.regionAt(call.span), weight::loop, call.span,
          "this call loops: " + goalInWords(call));
    }
  }

  bool hasOwnGoals(std::size_t region) {
    const Region& own = map_.regions()[region];
    bool found = own.clause != nullptr && own.clause->goals.empty();
    const auto look = [&](const core::Expr& expr) {
      found |= expr.kind == core::Kind::Call && regionAt(&expr, expr.span) == region;
    };
    if (own.clause == nullptr) core::walk(*own.procedure, look);
    if (own.clause != nullptr)
      std::ranges::for_each(own.clause->goals,
                            [&](const core::Expr* goal) { core::walk(*goal, look); });
    return found;
  }

  /// A single fault takes part in every wrong answer, and the fewer right ones the likelier.
  void addWrongAnswers() {
    double mostRight = 1;
    for (const auto& [region, part] : parts_) mostRight = std::max(mostRight, part.right);
    for (const auto& [region, part] : parts_) {
      if (part.wrongAnswers == 0) continue;
      const double inWrong = part.wrong / wrong_;
      const double rarity = std::sqrt(part.wrong / (part.wrong + part.right));
      add(region,
          weight::wrongAnswers * std::min(wrong_, 1.0) * inWrong * inWrong * (0.3 + 0.7 * rarity) *
              (hasOwnGoals(region) ? 1 : 0.5),
          {},
          format("it takes part in {} of {}, and in {}", part.wrongAnswers,
                 counted(wrongAnswers_, "wrong answer"), counted(part.rightAnswers, "right one")));
    }
  }

  /// Of the goals without which a missing answer comes, the one that leaves the longest derivation
  /// assumes the least.
  void addMissingAnswers() {
    struct Relaxed {
      double score = 0;
      const Datum* example = nullptr;
    };
    std::map<const core::Expr*, Relaxed> relaxed;
    double total = 0;
    for (const TestEvidence& test : tests_) {
      for (const TestEvidence::Absence& absence : test.underivable) {
        ++total;
        std::map<bool, double> longest;
        for (const auto& [goal, length] : absence.relaxations.sufficient) {
          double& most = longest[goal->kind == core::Kind::Disjunction];
          most = std::max(most, static_cast<double>(length + 1));
        }
        for (const auto& [goal, length] : absence.relaxations.sufficient) {
          Relaxed& each = relaxed[goal];
          each.score += 0.5 + 0.5 * static_cast<double>(length + 1) /
                                  longest[goal->kind == core::Kind::Disjunction];
          if (each.example == nullptr || &test == &focus_) each.example = absence.term;
        }
      }
    }
    std::map<std::size_t, Suspect::Clue> best;
    for (const auto& [goal, each] : relaxed) {
      const auto region = regionAt(goal, goal->span);
      if (!region) continue;
      const std::string answer = excerpt(writeDatum(*each.example));
      const double share = each.score / total;
      const Suspect::Clue clue =
          goal->kind == core::Kind::Disjunction
              ? Suspect::Clue{weight::missingClause * share, goal->span,
                              format("a clause may be missing here, for no clause leads to {}",
                                     answer)}
              : Suspect::Clue{
                    weight::blockingGoal * share * (parts_[*region].rightAnswers == 0 ? 1 : 0.6),
                    goal->span,
                    format("without {}, the missing {} would be an answer",
                           excerpt(goal->span.text()), answer)};
      Suspect::Clue& known = best[*region];
      if (std::pair(clue.weight, clue.span.begin) > std::pair(known.weight, known.span.begin))
        known = clue;
    }
    for (auto& [region, clue] : best) add(region, clue.weight, clue.span, std::move(clue.reason));
  }

  void addFailingTests() {
    for (const auto& [region, part] : parts_) {
      const double ochiai =
          part.failingTests /
          std::sqrt(static_cast<double>(
              failingTests_ * std::max<std::size_t>(1, part.failingTests + part.passingTests)));
      add(region, weight::failingTests * ochiai, {},
          format("it runs in {} of {}, and takes part in {}", part.failingTests,
                 counted(failingTests_, "failing test"),
                 counted(part.passingTests, "passing one")));
    }
  }

  /// How far a sign in the text of a region can account for these failures.
  double relevance(std::size_t region) {
    const Participation& part = parts_[region];
    if (wrong_ >= 1 && focus_.underivable.empty()) return 0.1 + 0.9 * part.wrong / wrong_;
    return 0.2 + 0.8 * part.failingTests / static_cast<double>(failingTests_);
  }

  void addLooseEnds() {
    // A goal that is left out lets more through, and never less.
    const double forGoal = focus_.underivable.empty() ? 1 : 0.3;
    std::set<std::pair<std::size_t, LooseEnd::Kind>> seen;
    for (const core::Expr* form : forms_) {
      if (form->span.isBundled()) continue;
      for (const auto& [kind, region, variable] : looseEndsIn(*form, map_)) {
        if (variable != nullptr && suspects_.contains(region))
          suspects_[region].looseVariables.push_back(variable);
        if (!seen.emplace(region, kind).second) continue;
        switch (kind) {
          case LooseEnd::Kind::LoneVariable:
            add(region, weight::loneVariable * forGoal * relevance(region), variable->span,
                format("`{}` is used once at most, so a goal may be missing",
                       variable->name.text()));
            break;
          case LooseEnd::Kind::UnusedParameter:
            add(region, weight::unusedParameter * forGoal * relevance(region), {},
                format("it says nothing of `{}`", variable->name.text()));
            break;
          case LooseEnd::Kind::LoneClause:
            add(region, weight::loneClause * relevance(region), {},
                "its choice has only one clause");
            break;
        }
      }
    }
  }

  void addDiagnostics(std::span<const Diagnostic> diagnostics) {
    std::map<std::size_t, std::pair<double, const Diagnostic*>> gravest;
    for (const Diagnostic& found : diagnostics) {
      const auto region = map_.regionAt(found.span);
      const double gravity = found.severity == Severity::Error     ? weight::checkError
                             : found.severity == Severity::Warning ? weight::checkWarning
                                                                   : weight::checkHint;
      if (region && gravity > gravest[*region].first) gravest[*region] = {gravity, &found};
    }
    for (const auto& [region, entry] : gravest) {
      const auto& [gravity, found] = entry;
      add(region, gravity * (0.5 + 0.5 * relevance(region)), found->span, remarkOn(*found).message);
    }
  }

  const CodeMap& map_;
  std::span<const TestEvidence> tests_;
  const TestEvidence& focus_;
  std::vector<const core::Define*> forms_;
  std::map<std::size_t, Suspect> suspects_;
  std::map<std::size_t, Participation> parts_;
  std::map<const void*, std::optional<std::size_t>> regionOfCode_;
  double wrong_ = 0;
  std::size_t wrongAnswers_ = 0;
  std::size_t failingTests_ = 0;
};

}  // namespace

std::vector<Suspect> rankSuspects(const CodeMap& map, std::span<const TestEvidence> tests,
                                  std::size_t focus, std::span<const Diagnostic> diagnostics) {
  return SuspectRanker(map, tests, focus).rank(diagnostics);
}

}  // namespace relata::explain
