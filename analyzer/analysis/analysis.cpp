#include "analysis/analysis.h"

#include <utility>

#include "analysis/state.h"
#include "analysis/summaries/memo.h"
#include "analysis/types/extraction.h"
#include "relations/lower.h"

namespace relata::analysis {

Cache::Cache() : memo_(std::make_unique<Memo>()) {}
Cache::~Cache() = default;

Analysis::Analysis(std::shared_ptr<const Program> analyzed, Budget& budget, Memo* memo)
    : program(std::move(analyzed)),
      model(relations::lowerProgram(*program)),
      summaries(*model, budget, memo),
      declarations(readDeclarations(*program, *model)),
      findings(collectFindings(*program, summaries, declarations, budget, memo)),
      typeFindings(*program, summaries, budget, memo),
      onDemand{{}, {summaries, Planner::Order::Written}, {summaries, Planner::Order::Best}} {}

std::shared_ptr<const Analysis> analyze(std::shared_ptr<const Program> program, Cache* cache,
                                        const Allowance& allowance) {
  Budget budget(allowance);
  Memo* memo = cache != nullptr ? &cache->memo() : nullptr;
  auto analysis = std::make_shared<const Analysis>(std::move(program), budget, memo);
  if (memo != nullptr) memo->endRound();
  return analysis;
}

const Findings& findingsOf(const Analysis& analysis) { return analysis.findings; }
const types::TypeFindings& typeFindingsOf(const Analysis& analysis) {
  return analysis.typeFindings;
}
const Summaries& summariesOf(const Analysis& analysis) { return analysis.summaries; }
const Declarations& declarationsOf(const Analysis& analysis) { return analysis.declarations; }

const types::Types& typesOf(const Analysis& analysis) {
  std::call_once(analysis.typesInferred, [&] {
    analysis.types = types::inferTypes(*analysis.program, analysis.summaries);
  });
  return analysis.types;
}

}  // namespace relata::analysis
