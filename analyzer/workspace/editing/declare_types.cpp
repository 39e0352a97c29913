#include "workspace/editing/declare_types.h"

#include <algorithm>
#include <set>
#include <span>
#include <string>

#include "analysis/findings.h"
#include "analysis/modes/declarations.h"
#include "analysis/types/printing.h"
#include "base/text.h"
#include "syntax/walk.h"
#include "workspace/navigation/signature.h"

namespace relata::workspace {
namespace {

namespace types = analysis::types;

/// The text of its line before `span`.
std::string_view indentationOf(const Span& span) {
  return Span{span.file, span.file->lineStart(span.file->lineOf(span.begin)), span.begin}.text();
}

/// Whether a signature on the line above would be its own, and would say something. One use of a
/// macro may define several relations.
bool lacksSignature(const Snapshot& snapshot, const analysis::DirectiveSubjects& subjects,
                    const analysis::RelationRef& target) {
  const relations::Relation& relation = analysis::summariesOf(*snapshot.analysis)[target.id];
  Directive above;
  above.span = relation.span;
  above.subject = relation.span.begin;
  if (!relation.isProcedure() || subjects.of(above) != target.id ||
      relation.binding->kind != core::BindingKind::Global ||
      indentationOf(relation.span).find_first_not_of(" \t") != std::string_view::npos) {
    return false;
  }
  const types::Signature& signature = analysis::typesOf(*snapshot.analysis).signatures[target.id];
  return !signature.declaration &&
         std::ranges::any_of(signature.parameters, [](auto id) { return id != types::anyType; });
}

/// Each type goes above the first relation that needs it, and above that relation's comment.
std::vector<TextEdit> declarationsFor(const Snapshot& snapshot,
                                      std::span<const analysis::RelationRef> targets) {
  const types::Types& inferred = analysis::typesOf(*snapshot.analysis);
  const SourceFile& file = snapshot.file();
  std::set<types::TypeId> written;
  std::vector<TextEdit> edits;
  const auto insert = [&](std::uint32_t offset, const std::string& text) {
    if (edits.empty() || edits.back().span.begin != offset)
      edits.push_back({{&file, offset, offset}, ""});
    edits.back().replacement += text;
  };
  for (const analysis::RelationRef& target : targets) {
    const std::vector<types::TypeId>& parameters = inferred.signatures[target.id].parameters;
    const std::string_view indent = indentationOf(target.span);
    const auto line = [&](const std::string& text) {
      return format("{}{}{}", indent, text, file.lineEnd());
    };
    std::string grammar;
    for (const types::TypeId id : types::namedTypesIn(inferred.grammar, parameters)) {
      if (inferred[id].declaration || !written.insert(id).second) continue;
      for (const std::string& each : types::typeDirective(inferred.grammar, id))
        grammar += line(each);
    }
    const std::uint32_t start = file.lineStart(file.lineOf(target.span.begin));
    const std::uint32_t comment = startOfCommentAbove(file, start);
    // What looks like a comment may be the end of a string or of a block comment.
    const bool isBetweenForms =
        pathAt(snapshot.document(), comment).size() <= pathAt(snapshot.document(), start).size() &&
        !isInComment(snapshot.document(), comment);
    if (!grammar.empty()) insert(isBetweenForms ? comment : start, grammar.append(file.lineEnd()));
    insert(start, line(types::signatureDirective(inferred.grammar, parameters)));
  }
  return edits;
}

}  // namespace

std::vector<Fix> declareInferredTypes(const Snapshot& snapshot,
                                      const analysis::RelationRef& target) {
  if (!snapshot.document().faults.empty()) return {};
  std::vector<analysis::RelationRef> all = analysis::relationsOf(*snapshot.analysis);
  const analysis::DirectiveSubjects subjects(snapshot.file(),
                                             analysis::summariesOf(*snapshot.analysis).model());
  std::erase_if(all, [&](const auto& each) { return !lacksSignature(snapshot, subjects, each); });
  if (std::ranges::find(all, target.id, &analysis::RelationRef::id) == all.end()) return {};
  std::vector<Fix> fixes{{format("Declare the types of `{}`", excerpt(target.name)),
                          declarationsFor(snapshot, {&target, 1}), true}};
  if (all.size() > 1) {
    fixes.push_back({"Declare the types of every relation", declarationsFor(snapshot, all), true});
  }
  return fixes;
}

}  // namespace relata::workspace
