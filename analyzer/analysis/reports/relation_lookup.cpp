#include <algorithm>

#include "analysis/reports/reports.h"
#include "analysis/state.h"

namespace relata::analysis {
namespace {

bool isSubject(const Relation& relation) {
  if (relation.isCopy) return false;
  return relation.isQuery() || (relation.name && !relation.binding->generated);
}

RelationRef relationFor(const relations::Model& model, RelationId id) {
  const Relation& relation = model[id];
  RelationRef target{std::string(relation.name.text()),
                     relation.isQuery(),
                     relation.span,
                     relation.nameSpan,
                     {},
                     id};
  if (target.isQuery)
    target.name = relation.expr->as<core::Run>()->count != nullptr ? "run" : "run*";
  for (VariableId i = 0; i < relation.parameterCount; ++i)
    target.parameters.emplace_back(relation.nameOf(i));
  return target;
}

template <class Test>
std::vector<RelationRef> relationsWhere(const Analysis& analysis, Test&& test) {
  std::vector<RelationRef> targets;
  const relations::Model& model = *analysis.model;
  for (RelationId id = 0; id < model.relations.size(); ++id) {
    if (isSubject(model[id]) && test(model[id])) targets.push_back(relationFor(model, id));
  }
  return targets;
}

void sortByPlace(std::vector<RelationRef>& targets) {
  std::stable_sort(targets.begin(), targets.end(),
                   [](const RelationRef& one, const RelationRef& other) {
                     return one.span.begin < other.span.begin;
                   });
}

std::optional<RelationRef> lastOf(std::vector<RelationRef> targets) {
  if (targets.empty()) return std::nullopt;
  return std::move(targets.back());
}

}  // namespace

std::vector<RelationRef> relationsOf(const Analysis& analysis) {
  const SourceFile* entry = analysis.program->entry->file.get();
  std::vector<RelationRef> targets = relationsWhere(
      analysis, [&](const Relation& relation) { return relation.span.file == entry; });
  sortByPlace(targets);
  return targets;
}

std::optional<RelationRef> relationAt(const Analysis& analysis, const SourceFile& file,
                                      std::uint32_t offset) {
  std::vector<RelationRef> around = relationsWhere(analysis, [&](const Relation& relation) {
    return relation.span.file == &file && relation.span.touches(offset);
  });
  sortByPlace(around);
  return lastOf(std::move(around));
}

std::optional<RelationRef> relationNamed(const Analysis& analysis, std::string_view name) {
  std::vector<RelationRef> named = relationsWhere(
      analysis, [&](const Relation& relation) { return relation.name && relation.name == name; });
  std::stable_partition(named.begin(), named.end(), [&](const RelationRef& target) {
    return analysis.summaries[target.id].binding->kind != core::BindingKind::Global;
  });
  return lastOf(std::move(named));
}

std::optional<RelationRef> relationOf(const Analysis& analysis, const core::Binding& binding) {
  return lastOf(relationsWhere(
      analysis, [&](const Relation& relation) { return relation.binding == &binding; }));
}

std::optional<RelationRef> relationOf(const Analysis& analysis, const core::Run& query) {
  const RelationId id = analysis.model->find(query);
  if (id == none) return std::nullopt;
  return relationFor(*analysis.model, id);
}

}  // namespace relata::analysis
