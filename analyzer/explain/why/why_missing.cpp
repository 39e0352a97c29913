// The part of `QueryExplainer` that shows why there is no answer, or not a certain one.

#include <algorithm>
#include <functional>
#include <span>
#include <utility>

#include "base/text.h"
#include "explain/why/query_explainer.h"
#include "explain/wording.h"
#include "syntax/write.h"
#include "trace/slice.h"

namespace relata::explain {
namespace {

constexpr std::uint64_t goalsForConflicts = 2'000'000;
constexpr std::size_t mostGoalsListed = 12;

std::string commitmentInWords(const trace::GoalConflict::Commitment& commitment) {
  const bool isOnce = commitment.choice->style == core::Disjunction::Style::Condu;
  const auto later = commitment.choice->clauses.subspan(commitment.index + 1);
  std::string text = format("`{}` committed to this clause{}", isOnce ? "condu" : "conda",
                            isOnce ? " and to one answer of its first goal" : "");
  if (later.size() == 1) text += format(", so {} was never tried", excerpt(later[0].span.text()));
  if (later.size() > 1) text += format(", so the {} after it were never tried", later.size());
  return isOnce || !later.empty() ? text : "";
}

}  // namespace

void QueryExplainer::addConflict(const trace::GoalConflict& conflict) {
  const auto inWords = [](const trace::GoalConflict::Member& member) {
    if (member.runs == 1) return goalInWords(member.goal);
    const std::string values = valuesInWords(member.goal.values);
    return format("{}, {} times{}{}", member.goal.text, member.runs,
                  values.empty() ? "" : ", last where ", values);
  };
  const trace::GoalConflict::Member& last = conflict.goals.back();
  std::string failure = "this fails: " + inWords(last);
  if (conflict.failsOccursCheck)
    failure += "; a variable would have to contain itself, which the occurs check forbids";
  if (const std::uint64_t others = conflict.branchCount - 1; others > 0)
    failure += format("; so it does on {} other {}", others, others == 1 ? "branch" : "branches");
  note(last.goal.span, std::move(failure));
  if (conflict.call) note(conflict.call->span, "in the call " + goalInWords(*conflict.call));
  const auto causes = std::span(conflict.goals).first(conflict.goals.size() - 1);
  for (const auto& cause : causes.last(std::min(causes.size(), mostGoalsListed)))
    note(cause.goal.span, "because of " + inWords(cause));
  if (causes.size() > mostGoalsListed)
    note({}, format("and of {} before those", counted(causes.size() - mostGoalsListed, "goal")));
  for (const trace::GoalConflict::Commitment& commitment : conflict.commitments) {
    if (std::string text = commitmentInWords(commitment); !text.empty())
      note(commitment.choice->clauses[commitment.index].span, std::move(text));
  }
  if (conflict.givesNumberToArithmetic) {
    note({},
         "the arithmetic relations take numerals, which are lists of bits and not Scheme's "
         "numbers: (build-num 6) is (0 1 1)");
  }
}

void QueryExplainer::explainEmpty() {
  const trace::GoalConflicts conflicts = trace::findConflicts(
      evaluate::traceable(program_, query_, share(2)), nullptr, goalsForConflicts);
  made_.summary = "The query has no answer.";
  if (conflicts.furthest.empty()) return;
  const std::uint64_t count = conflicts.branchCount;
  made_.summary += !conflicts.isWhole ? format(" Of its first {} branches, the furthest", count)
                   : count == 1       ? " Its only branch"
                                      : format(" All {} branches fail, and the furthest", count);
  made_.summary +=
      conflicts.furthest.size() == 1 ? " stops at this conflict." : " stop at these conflicts.";
  for (const trace::GoalConflict& conflict : conflicts.furthest) addConflict(conflict);
  if (!conflicts.isWhole || count == 1) return;
  // The other branches may fail on account of other goals of the query.
  for (const auto& member :
       trace::sliceFailure(evaluate::traceable(program_, query_, share(2)), nullptr, goalsForSample)
           .goals) {
    const Span& span = member.goal.span;
    if (query_.span.contains(span) &&
        std::ranges::count(query_.goals, span, &core::Expr::span) > 0 && query_.goals.size() > 1 &&
        std::ranges::count(made_.notes, span, &Remark::span) == 0) {
      note(span, "other branches fail because of " + member.goal.text);
    }
  }
}

Explanation QueryExplainer::explainMissing(const Datum& term) {
  constexpr std::uint64_t goalsForSlice = 1'000'000;
  const std::string text = excerpt(writeDatum(term), 100);
  trace::FailureSlice slice = trace::sliceFailure(
      evaluate::traceable(program_, query_, share(2, stepsForTracing)), &term, goalsForSlice);
  if (slice.derivable == trace::Derivable::Yes) {
    made_.summary = format(
        "Asked for {}, the query succeeds{}. If its answers lack that, it comes later in the "
        "search, "
        "a more general answer covers it, or a goal such as `conda` acts otherwise once it is "
        "given.",
        text, slice.answer == writeDatum(term) ? "" : ", with " + excerpt(slice.answer, 100));
    return std::move(made_);
  }
  if (slice.derivable == trace::Derivable::Unknown) {
    const bool isCut = slice.ending.complete() || slice.ending.outcome == Outcome::Budget;
    made_.outcome = isCut ? Outcome::Budget : slice.ending.outcome;
    made_.summary =
        format("Asked for {}, the query {}.", text,
               isCut ? "had neither found it nor ruled it out when " + cutInWords(slice.ending)
                     : faultInWords(slice.ending));
  } else if (slice.goals.empty()) {
    made_.summary = format("{} is not an answer: each is a list of {}, one for each variable.",
                           text, counted(query_.variables.size(), "value"));
    return std::move(made_);
  } else {
    made_.summary =
        format("{} is not an answer. {} whatever the others say{}.", text,
               slice.goals.size() == 1 ? "This goal excludes it,"
                                       : format("These {} goals exclude it,", slice.goals.size()),
               slice.isMinimal || slice.goals.size() == 1 ? "" : "; fewer may do");
  }
  using Member = trace::FailureSlice::Member;
  const std::size_t total = slice.goals.size();
  if (total > mostGoalsListed) {
    std::ranges::stable_sort(slice.goals, std::greater<>(), &Member::reach);
    slice.goals.resize(mostGoalsListed);
  }
  for (const Member& member : slice.goals) {
    const std::string values = valuesInWords(member.goal.values);
    note(member.goal.span,
         member.failures == 0
             ? member.goal.text
             : format("{} fails{}{}", member.goal.text, values.empty() ? "" : " where ", values),
         0);
  }
  if (total > mostGoalsListed)
    note({}, format("and {} that fail sooner, or only lead to these", total - mostGoalsListed), 0);
  const trace::GoalConflicts conflicts = trace::findConflicts(
      evaluate::traceable(program_, query_, share(2, stepsForTracing)), &term, goalsForSample);
  if (!conflicts.furthest.empty() && (total != 1 || conflicts.furthest.front().goals.size() > 1)) {
    note({}, "the attempt that comes closest stops at this conflict");
    addConflict(conflicts.furthest.front());
  }
  return std::move(made_);
}

}  // namespace relata::explain
