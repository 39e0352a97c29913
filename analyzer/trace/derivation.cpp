#include "trace/derivation.h"

#include <utility>

#include "scheme/runtime/print.h"
#include "trace/tracer.h"

namespace relata::trace {
namespace {

Derivation derivationOf(SiteRunner& runner, const Trace& trace) {
  constexpr std::size_t longestTerm = 50;
  Derivation made{print(runner.runtime, runner.answer())};
  SiteWriter writer(runner, longestTerm);
  // For each entry, its own inference or else the innermost one around it.
  std::vector<std::optional<std::size_t>> shownBy;
  for (const TraceEntry& entry : trace) {
    const std::optional<std::size_t> outer = entry.parent ? shownBy[*entry.parent] : std::nullopt;
    const std::size_t next = made.inferences.size();
    const bool isClause = entry.kind == TraceEntry::Kind::Clause;
    const core::Clause* clause = isClause ? clauseOf(*entry.site.goal, entry.index) : nullptr;
    if (entry.site.isUsers() && clause != nullptr) {
      made.inferences.push_back({.clause = clause, .number = entry.index + 1, .parent = outer});
    } else if (entry.site.isUsers() && entry.kind == TraceEntry::Kind::Call) {
      made.inferences.push_back({.instance = writer.instance(entry.site),
                                 .goal = writer.show(entry.site),
                                 .parent = outer});
    }
    shownBy.push_back(made.inferences.size() > next ? next : outer);
    if (isClause) made.decisions.push_back({entry.index, shownBy.back()});
  }
  return made;
}

class SpectrumRecorder final : public Tracer {
 public:
  SpectrumRecorder(SiteRunner& runner, Spectrum& spectrum)
      : Tracer(runner, History::Kept), spectrum_(spectrum) {}

  void addAnswer() {
    Spectrum::Answer answer{print(runner_.runtime, runner_.answer())};
    for (const TraceEntry& entry : trace()) {
      if (!entry.site.isUsers() || entry.kind == TraceEntry::Kind::Committed) continue;
      ++answer.goals[entry.site.goal->source];
      if (entry.kind != TraceEntry::Kind::Clause) continue;
      if (const core::Clause* clause = clauseOf(*entry.site.goal, entry.index))
        ++answer.clauses[clause];
    }
    spectrum_.answers.push_back(std::move(answer));
  }

 private:
  bool reaches(Site site) override {
    if (site.isUsers()) spectrum_.reached.insert(site.goal->source);
    return true;
  }

  Spectrum& spectrum_;
};

}  // namespace

Derivations deriveAnswers(const Query& query, const std::set<std::uint64_t>& wanted) {
  Derivations made;
  made.ending = inspectQuery(query, [&](SiteRunner& runner, auto limit) {
    Tracer tracer(runner, Tracer::History::Kept);
    for (; made.byAnswer.size() < wanted.size() && made.answerCount != limit &&
           tracer.advance() == Tracer::Stop::Answer;
         ++made.answerCount) {
      if (wanted.contains(made.answerCount))
        made.byAnswer.emplace(made.answerCount, derivationOf(runner, tracer.trace()));
    }
  });
  return made;
}

Spectrum traceSpectrum(const Query& query, std::size_t mostAnswers, std::uint64_t mostGoals) {
  Spectrum spectrum;
  inspectQuery(query, [&](SiteRunner& runner, auto limit) {
    SpectrumRecorder recorder(runner, spectrum);
    while (spectrum.answers.size() < mostAnswers && spectrum.answers.size() != limit &&
           recorder.advance(mostGoals) == Tracer::Stop::Answer) {
      recorder.addAnswer();
    }
  });
  return spectrum;
}

}  // namespace relata::trace
