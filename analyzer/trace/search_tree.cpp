#include "trace/search_tree.h"

#include <utility>

#include "base/text.h"
#include "scheme/runtime/print.h"
#include "trace/tracer.h"

namespace relata::trace {
namespace {

/// A branch's mark is its last event.
class SearchTreeRecorder final : public Tracer {
 public:
  using Kind = SearchTree::Event::Kind;

  SearchTreeRecorder(SiteRunner& runner, SearchTree& tree)
      : Tracer(runner, History::Dropped), events_(tree.events) {}

  void addAnswer() {
    add(Kind::Answer, events_.front().span, print(runner_.runtime, runner_.answer()));
  }

 private:
  static constexpr std::size_t longestTerm = 40;

  void enters(Activation& entered) override {
    if (!entered.site.isUsers()) return;
    if (entered.kind == Activation::Kind::Call) {
      add(Kind::Call, entered.site.span(), SiteWriter(runner_, longestTerm).instance(entered.site));
    } else if (const core::Clause* clause = clauseOf(*entered.site.goal, entered.clauseIndex)) {
      add(Kind::Clause, clause->span, excerpt(clause->span.text(), longestTerm));
    }
  }

  void fails(Site test) override {
    // A bundled call may fail on any number of its own branches. One of them stands for all.
    hasFailed_.resize(events_.size());
    if (!test.isUsers() && hasFailed_[mark()]) return;
    hasFailed_[mark()] = true;
    add(Kind::Failure, shownSite(test).span(), SiteWriter(runner_, longestTerm).instance(test));
  }

  void add(Kind kind, const Span& span, std::string text) {
    const std::uint32_t turn = events_.back().turn + (mark() + 1 == events_.size() ? 0 : 1);
    events_.push_back({kind, std::exchange(mark(), events_.size()), span, std::move(text), turn});
  }

  std::vector<SearchTree::Event>& events_;
  std::vector<bool> hasFailed_;
};

}  // namespace

SearchTree traceSearchTree(const Query& query, std::size_t mostEvents) {
  constexpr std::uint64_t goalsPerEvent = 200;
  SearchTree tree{{{.span = query.form.span, .text = excerpt(query.form.span.text())}}};
  Outcome outcome = Outcome::Limit;
  tree.ending = inspectQuery(query, [&](SiteRunner& runner, auto limit) {
    SearchTreeRecorder recorder(runner, tree);
    for (std::uint64_t answers = 0; answers != limit && outcome == Outcome::Limit;) {
      const Tracer::Stop stop = recorder.advance(recorder.goalsRun() + 1);
      if (stop == Tracer::Stop::Answer) {
        recorder.addAnswer();
        ++answers;
      } else if (stop == Tracer::Stop::End) {
        outcome = Outcome::Finished;
      } else if (tree.events.size() >= mostEvents ||
                 recorder.goalsRun() >= mostEvents * goalsPerEvent) {
        outcome = Outcome::Budget;
      }
    }
  });
  if (tree.ending.complete()) tree.ending.outcome = outcome;
  return tree;
}

}  // namespace relata::trace
