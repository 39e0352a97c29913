#include "mutation/declaring.h"

#include <set>
#include <string>
#include <utility>

#include "analysis/findings.h"
#include "analysis/types/printing.h"
#include "base/text.h"

namespace relata::mutation {

std::vector<TextEdit> declarationsFor(std::shared_ptr<const Program> program,
                                      const SourceFile& file) {
  namespace types = analysis::types;
  const auto analyzed = analysis::analyze(std::move(program));
  const types::Types& inferred = analysis::typesOf(*analyzed);
  const relations::Model& model = analysis::summariesOf(*analyzed).model();
  std::vector<TextEdit> edits;
  std::vector<types::TypeId> used;
  std::set<std::uint32_t> places;
  for (relations::RelationId id = 0; id < model.relations.size(); ++id) {
    const Span& span = model[id].span;
    const types::Signature& signature = inferred.signatures[id];
    if (span.file != &file || !model[id].name || signature.declaration ||
        file.lineStart(file.lineOf(span.begin)) != span.begin ||
        !places.insert(span.begin).second) {
      continue;
    }
    used.insert(used.end(), signature.parameters.begin(), signature.parameters.end());
    edits.push_back({{&file, span.begin, span.begin},
                     types::signatureDirective(inferred.grammar, signature.parameters) + "\n"});
  }
  std::string definitions;
  for (const types::TypeId type : types::namedTypesIn(inferred.grammar, used)) {
    if (inferred[type].declaration) continue;
    definitions += join(types::typeDirective(inferred.grammar, type), "\n") + "\n";
  }
  if (!edits.empty()) edits.front().replacement.insert(0, definitions);
  return edits;
}

}  // namespace relata::mutation
