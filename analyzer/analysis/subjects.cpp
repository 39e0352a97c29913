#include <algorithm>

#include "analysis/reports.h"
#include "analysis/state.h"

namespace relata::analysis {
namespace {

bool isSubject(const Relation& relation) {
  if (relation.isCopy) return false;
  return relation.isQuery() || (relation.name && !relation.binding->generated);
}

Subject subjectFor(const relations::Model& model, RelationId id) {
  const Relation& relation = model[id];
  Subject subject{std::string(relation.name.text()),
                  relation.isQuery(),
                  relation.span,
                  relation.nameSpan,
                  {},
                  id};
  if (subject.isQuery)
    subject.name = relation.expr->as<core::Run>()->count != nullptr ? "run" : "run*";
  for (VariableId i = 0; i < relation.parameterCount; ++i)
    subject.parameters.emplace_back(relation.nameOf(i));
  return subject;
}

template <class Test>
std::vector<Subject> subjectsWhere(const Analysis& analysis, Test&& test) {
  std::vector<Subject> subjects;
  const relations::Model& model = *analysis.model;
  for (RelationId id = 0; id < model.relations.size(); ++id) {
    if (isSubject(model[id]) && test(model[id])) subjects.push_back(subjectFor(model, id));
  }
  return subjects;
}

void sortByPlace(std::vector<Subject>& subjects) {
  std::stable_sort(subjects.begin(), subjects.end(), [](const Subject& one, const Subject& other) {
    return one.span.begin < other.span.begin;
  });
}

std::optional<Subject> lastOf(std::vector<Subject> subjects) {
  if (subjects.empty()) return std::nullopt;
  return std::move(subjects.back());
}

}  // namespace

std::vector<Subject> subjectsOf(const Analysis& analysis) {
  const SourceFile* entry = analysis.program->entry->file.get();
  std::vector<Subject> subjects = subjectsWhere(
      analysis, [&](const Relation& relation) { return relation.span.file == entry; });
  sortByPlace(subjects);
  return subjects;
}

std::optional<Subject> subjectAt(const Analysis& analysis, const SourceFile& file,
                                 std::uint32_t offset) {
  std::vector<Subject> around = subjectsWhere(analysis, [&](const Relation& relation) {
    return relation.span.file == &file && relation.span.touches(offset);
  });
  sortByPlace(around);
  return lastOf(std::move(around));
}

std::optional<Subject> subjectNamed(const Analysis& analysis, std::string_view name) {
  std::vector<Subject> named = subjectsWhere(
      analysis, [&](const Relation& relation) { return relation.name && relation.name == name; });
  std::stable_partition(named.begin(), named.end(), [&](const Subject& subject) {
    return analysis.knowledge[subject.id].binding->kind != core::BindingKind::Global;
  });
  return lastOf(std::move(named));
}

std::optional<Subject> subjectOf(const Analysis& analysis, const core::Binding& binding) {
  return lastOf(subjectsWhere(
      analysis, [&](const Relation& relation) { return relation.binding == &binding; }));
}

std::optional<Subject> subjectOf(const Analysis& analysis, const core::Run& query) {
  const RelationId id = analysis.model->find(query);
  if (id == none) return std::nullopt;
  return subjectFor(*analysis.model, id);
}

}  // namespace relata::analysis
