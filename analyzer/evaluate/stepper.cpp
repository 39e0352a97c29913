#include "evaluate/stepper.h"

#include <utility>

#include "base/text.h"
#include "scheme/runtime/print.h"
#include "syntax/write.h"
#include "trace/tracer.h"

namespace relata::evaluate {

using namespace trace;

namespace {

/// A branch's mark is the number of the last step that is to end on it.
class Stepper final : public Tracer, private PausedSearch {
 public:
  using Motion = SearchController::Motion;
  using Cause = SearchController::Cause;

  Stepper(SiteRunner& runner, const core::Run& query, SearchController& controller, Motion first)
      : Tracer(runner, History::Dropped), query_(query), controller_(controller) {
    start(first);
  }

  Outcome run(std::optional<std::uint64_t> limit) {
    for (std::uint64_t count = 0; count != limit; ++count) {
      try {
        if (advance() == Stop::End) return Outcome::Finished;
      } catch (const Fault& fault) {
        frames_.clear();
        errorSpan_ = fault.ending.span;
        controller_.halted({Cause::Error, {}, fault.ending.detail}, *this);
        throw;
      }
      const std::string answer = print(runner_.runtime, runner_.answer());
      frames_.clear();
      if (controller_.answered(answer) || aim_ != Aim::Nothing) halt(Cause::Answer, answer);
    }
    return Outcome::Limit;
  }

 private:
  static constexpr std::size_t longestTerm = 200;
  static constexpr std::size_t longestArgument = 40;

  enum class Aim : std::uint8_t { Nothing, Answer, AnyGoal, MarkedBranch, NextCall, EndOfCall };

  /// A goal of the user's, and the call whose body it is in.
  struct ShownFrame {
    Site site;
    std::optional<Site> call;
  };

  bool reaches(Site site) override {
    frames_.clear();
    const bool isAimedAt = aim_ == Aim::AnyGoal || (aim_ == Aim::MarkedBranch && mark() == step_);
    if (controller_.wantsHalt(site.isUsers() ? site.goal->source : nullptr, *this)) {
      halt(Cause::Request);
    } else if (isAimedAt && site.isUsers()) {
      halt(Cause::Step);
    }
    return true;
  }

  void halt(Cause cause, std::string text = {}) {
    start(controller_.halted({cause, std::exchange(failed_, {}), std::move(text)}, *this));
  }

  void start(Motion motion) {
    ++step_;
    const GoalTree* goal = site().goal;
    aim_ = Aim::AnyGoal;
    switch (motion) {
      case Motion::Continue:
        aim_ = Aim::Nothing;
        break;
      case Motion::ToAnswer:
        aim_ = Aim::Answer;
        break;
      case Motion::Into:
        break;
      case Motion::Over:
        if (goal == nullptr) break;
        mark() = step_;
        aim_ = goal->kind == GoalTree::Kind::Call || goal->kind == GoalTree::Kind::CallValue
                   ? Aim::NextCall
                   : Aim::MarkedBranch;
        break;
      case Motion::Out:
        awaited_ = callAround(activation()).serial;
        aim_ = awaited_ != 0 ? Aim::EndOfCall : Aim::Answer;
        break;
    }
  }

  /// The query, when there is none.
  const Activation& callAround(const Activation& inner) const {
    const Activation* outer = &inner;
    while (outer->kind == Activation::Kind::Clause) outer = &parentOf(*outer);
    return *outer;
  }

  void enters(Activation& entered) override {
    if (aim_ != Aim::NextCall) return;
    awaited_ = entered.serial;
    aim_ = Aim::EndOfCall;
  }

  void succeeds(const Activation& left) override {
    if (aim_ != Aim::EndOfCall || left.serial != awaited_) return;
    mark() = ++step_;
    aim_ = Aim::MarkedBranch;
  }

  void ends(const Activation& left) override {
    if (aim_ == Aim::EndOfCall && left.serial == awaited_) giveUp(left.site);
  }

  void fails(Site test) override {
    if (aim_ == Aim::AnyGoal || (aim_ == Aim::MarkedBranch && mark() == step_)) giveUp(test);
  }

  void giveUp(Site failed) {
    aim_ = Aim::AnyGoal;
    if (failed.isUsers()) failed_ = failed.span();
  }

  const std::vector<ShownFrame>& frames() {
    if (!frames_.empty()) return frames_;
    Site at = site().goal != nullptr ? site() : runner_.root();
    for (const Activation* call = &callAround(activation()); call->depth > 0;
         call = &callAround(parentOf(*call))) {
      if (at.isUsers()) frames_.push_back({at, call->site});
      at = call->site;
    }
    frames_.push_back({at, std::nullopt});
    return frames_;
  }

  std::size_t frameCount() override { return frames().size(); }

  Frame frame(std::size_t index) override {
    const auto& [at, call] = frames()[index];
    const Span span = index == 0 && errorSpan_ ? errorSpan_
                      : at.isUsers()           ? at.span()
                                               : query_.span;
    return {call ? SiteWriter(runner_, longestArgument).instance(*call) : "", span};
  }

  /// The first frame is asked for at each conditional breakpoint, so it needs no stack.
  std::vector<SiteWriter::Local> localsOf(std::size_t frame) {
    const bool isHere = frame == 0 && site().goal != nullptr && site().isUsers();
    return SiteWriter(runner_, longestTerm).locals(isHere ? site() : frames()[frame].site);
  }

  Term termOf(SiteWriter& writer, std::string name, Value value, int levels, int& room) {
    value = runner_.store.walk(value);
    Term term{std::move(name), excerpt(writer.terms.term(value), longestTerm), value.isVariable()};
    if (!value.isPair() || levels == 0) return term;
    for (; value.isPair() && --room > 0; value = runner_.store.walk(value.cdr()))
      term.parts.push_back(
          termOf(writer, std::to_string(term.parts.size()), value.car(), levels - 1, room));
    if (!value.isNil()) term.parts.push_back(termOf(writer, ".", value, 0, room));
    return term;
  }

  Locals locals(std::size_t frame) override {
    constexpr int mostLevels = 4;
    constexpr int mostParts = 200;
    SiteWriter writer(runner_, longestTerm);
    Locals all;
    for (const auto& [name, value] : localsOf(frame)) {
      int room = mostParts;
      all.variables.push_back(
          termOf(writer, std::string(name->name.text()), value, mostLevels, room));
    }
    all.constraints = writer.terms.constraints();
    return all;
  }

  std::vector<std::string> localNames(std::size_t frame) override {
    std::vector<std::string> names;
    for (const auto& [name, value] : localsOf(frame))
      names.push_back(writeSymbol(name->name.text()));
    return names;
  }

  ProbeResult evaluate(std::size_t frame, const Program& probe,
                       const Allowance& allowance) override {
    std::vector<Value> values;
    for (const auto& [name, value] : localsOf(frame)) values.push_back(value);
    return runProbe(probe, allowance, runner_.store, values);
  }

  const core::Run& query_;
  SearchController& controller_;
  Aim aim_ = Aim::Nothing;
  std::uint64_t step_ = 0;
  std::uint64_t awaited_ = 0;
  Span failed_;
  Span errorSpan_;
  /// Of the present halt, once asked for.
  std::vector<ShownFrame> frames_;
};

}  // namespace

Ending stepQuery(const trace::Query& query, SearchController& controller,
                 SearchController::Motion first) {
  Outcome outcome = Outcome::Finished;
  const Ending ending = inspectQuery(query, [&](SiteRunner& runner, auto limit) {
    outcome = Stepper(runner, query.form, controller, first).run(limit);
  });
  return ending.complete() ? Ending{outcome} : ending;
}

}  // namespace relata::evaluate
