#include "analysis/analysis.h"

#include <utility>

#include "analysis/memo.h"
#include "analysis/state.h"
#include "relations/lower.h"

namespace relata::analysis {

Analysis::Analysis(std::shared_ptr<const Program> analyzed, Budget& budget, Memo* memo)
    : program(std::move(analyzed)),
      model(relations::lowerProgram(*program)),
      knowledge(*model, budget, memo),
      declarations(readDeclarations(*program, *model)),
      findings(collectFindings(*program, knowledge, declarations, budget, memo)),
      onDemand{{}, {knowledge, Planner::Order::Written}, {knowledge, Planner::Order::Best}} {}

std::shared_ptr<const Analysis> analyze(std::shared_ptr<const Program> program, Cache* cache,
                                        const Allowance& allowance) {
  Budget budget(allowance);
  Memo* memo = cache != nullptr ? &cache->memo() : nullptr;
  auto analysis = std::make_shared<const Analysis>(std::move(program), budget, memo);
  if (memo != nullptr) memo->endRound();
  return analysis;
}

const Findings& findingsOf(const Analysis& analysis) { return analysis.findings; }
const Knowledge& knowledgeOf(const Analysis& analysis) { return analysis.knowledge; }
const Declarations& declarationsOf(const Analysis& analysis) { return analysis.declarations; }

}  // namespace relata::analysis
