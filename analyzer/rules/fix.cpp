#include "rules/fix.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/text.h"

#include "rules/fix_trial.h"
#include "rules/regions.h"
#include "syntax/recognition.h"
#include "syntax/walk.h"

namespace relata::rules {
namespace {

/// Fixes that meet wait for the next round, and one fix can uncover another.
constexpr int maxFixRounds = 20;

/// Enough for a few bad fixes among hundreds, and a bound on the time that one file takes.
constexpr int maxFixTrials = 100;

/// Fixes that can be applied together: their stretches of text do not meet.
class FixRound {
 public:
  /// False when it meets one that was taken.
  bool offer(const ProposedFix& proposed) {
    const std::vector<TextEdit>& edits = proposed.fix->edits;
    if (edits.empty()) return false;
    std::uint32_t begin = edits.front().span.begin;
    std::uint32_t end = begin;
    for (const TextEdit& edit : edits) {
      begin = std::min(begin, edit.span.begin);
      end = std::max(end, edit.span.end);
    }
    const auto next = beginByEnd_.lower_bound(begin);
    if (next != beginByEnd_.end() && next->second <= end) return false;
    beginByEnd_.emplace(end, begin);
    fixes_.push_back(proposed);
    return true;
  }

  std::span<const ProposedFix> fixes() const { return fixes_; }

 private:
  std::map<std::uint32_t, std::uint32_t> beginByEnd_;
  std::vector<ProposedFix> fixes_;
};

/// The repair of a syntax error uncovers errors, which would hide those that another fix adds.
bool goesWith(const ProposedFix& proposed, const FixRound& round) {
  return round.fixes().empty() || (proposed.diagnostic->rule == "syntax-error") ==
                                      (round.fixes().front().diagnostic->rule == "syntax-error");
}

/// Finds the fixes that work in few trials, by halving each round that fails.
class FixSearch {
 public:
  FixSearch(const Program& program, const FixTrial& trial)
      : forms_(topLevelForms(program)), trial_(trial) {}

  std::set<const Fix*> workingAmong(std::vector<ProposedFix> waiting) {
    while (trialsLeft_ > 0 && !waiting.empty()) {
      FixRound round;
      // One unsafe fix could make up for another in the same form.
      std::set<const Span*> changed;
      std::erase_if(waiting, [&](const ProposedFix& proposed) {
        const Span* form = forms_.around(proposed.diagnostic->span);
        const bool isTaken = goesWith(proposed, round) &&
                             (proposed.fix->safe || !changed.contains(form)) &&
                             round.offer(proposed);
        if (isTaken && !proposed.fix->safe) changed.insert(form);
        return isTaken || proposed.fix->edits.empty();
      });
      search(round.fixes());
    }
    return std::move(working_);
  }

 private:
  void search(std::span<const ProposedFix> fixes) {
    if (fixes.empty() || trialsLeft_-- <= 0) return;
    if (trial_.apply(fixes)) {
      for (const ProposedFix& proposed : fixes) working_.insert(proposed.fix);
    } else if (fixes.size() > 1) {
      search(fixes.first(fixes.size() / 2));
      search(fixes.subspan(fixes.size() / 2));
    }
  }

  Regions forms_;
  const FixTrial& trial_;
  std::set<const Fix*> working_;
  int trialsLeft_ = maxFixTrials;
};

FixRound chooseFixes(const std::vector<Diagnostic>& diagnostics, bool unsafeFixes) {
  FixRound round;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.fixes.empty()) continue;
    const ProposedFix first{&diagnostic, &diagnostic.fixes.front()};
    if ((first.fix->safe || unsafeFixes) && goesWith(first, round)) round.offer(first);
  }
  return round;
}

/// Absent when there is nothing more to fix.
std::optional<FixResult> fixOnce(FixResult& state, const Reload& reload,
                                 const CheckOptions& options, bool unsafeFixes) {
  const FixTrial trial(*state.program, state.remaining, reload, options);
  FixRound round = chooseFixes(state.remaining, unsafeFixes);
  if (round.fixes().empty()) return std::nullopt;
  if (auto fixed = trial.apply(round.fixes())) return fixed;
  keepWorkingFixes(*state.program, state.remaining, reload, options);
  round = chooseFixes(state.remaining, unsafeFixes);
  if (round.fixes().empty()) return std::nullopt;
  if (auto fixed = trial.apply(round.fixes())) return fixed;
  return trial.apply(round.fixes().first(1));
}

}  // namespace

std::string applyEdits(std::string_view text, std::vector<TextEdit> edits) {
  std::stable_sort(edits.begin(), edits.end(), [](const TextEdit& a, const TextEdit& b) {
    return std::pair(a.span.begin, a.span.end) < std::pair(b.span.begin, b.span.end);
  });
  std::string result;
  std::size_t copied = 0;
  for (const TextEdit& edit : edits) {
    result.append(text.substr(copied, edit.span.begin - copied)).append(edit.replacement);
    copied = edit.span.end;
  }
  return result.append(text.substr(copied));
}

Fix ignoreFix(const Diagnostic& diagnostic) {
  const SourceFile& file = *diagnostic.span.file;
  const std::uint32_t line = file.lineOf(diagnostic.span.begin);
  const std::string_view text = file.lineText(line);
  const std::string_view margin = text.substr(0, text.find_first_not_of(" \t"));
  const Span start{&file, file.lineStart(line), file.lineStart(line)};
  return {format("Ignore {} here", diagnostic.rule),
          {{start, format("{};; relata: ignore {}{}", margin, diagnostic.rule, file.lineEnd())}},
          true};
}

bool canIgnore(const Diagnostic& diagnostic, const Document& document) {
  const std::uint32_t start =
      document.file->lineStart(document.file->lineOf(diagnostic.span.begin));
  const std::vector<const Datum*> path = pathAt(document, start);
  if (path.empty() || !path.back()->items.empty()) return true;
  return start == path.back()->span.begin || start == path.back()->span.end;
}

std::vector<Fix> workingFixes(const Program& program, std::span<const Diagnostic> diagnostics,
                              const Diagnostic& diagnostic, const Reload& reload,
                              const CheckOptions& options) {
  const FixTrial trial(program, diagnostics, reload, options);
  std::vector<Fix> working;
  for (const Fix& fix : diagnostic.fixes) {
    const ProposedFix proposed{&diagnostic, &fix};
    if (trial.apply({&proposed, 1})) working.push_back(fix);
  }
  return working;
}

void keepWorkingFixes(const Program& program, std::vector<Diagnostic>& diagnostics,
                      const Reload& reload, const CheckOptions& options) {
  std::vector<ProposedFix> proposals;
  for (const Diagnostic& diagnostic : diagnostics) {
    for (const Fix& fix : diagnostic.fixes) proposals.push_back({&diagnostic, &fix});
  }
  if (proposals.empty()) return;
  const FixTrial trial(program, diagnostics, reload, options);
  const std::set<const Fix*> working = FixSearch(program, trial).workingAmong(std::move(proposals));
  for (Diagnostic& diagnostic : diagnostics) {
    std::vector<Fix> kept;
    for (Fix& fix : diagnostic.fixes) {
      if (working.contains(&fix)) kept.push_back(std::move(fix));
    }
    diagnostic.fixes = std::move(kept);
  }
}

FixResult fixAll(std::shared_ptr<const Program> program, const Reload& reload,
                 const CheckOptions& options, bool unsafeFixes) {
  FixResult result{std::move(program)};
  result.remaining = check(*result.program, options);
  // YAML or XML may only quote some miniKanren.
  if (!isSurelyScheme(*result.program->entry)) return result;
  for (int count = 0; count < maxFixRounds; ++count) {
    std::optional<FixResult> fixed = fixOnce(result, reload, options, unsafeFixes);
    if (!fixed) break;
    fixed->applied += result.applied;
    result = std::move(*fixed);
  }
  return result;
}

}  // namespace relata::rules
