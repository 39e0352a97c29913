#include "workspace/navigation/runnables.h"

#include <algorithm>

#include "base/text.h"
#include "expand/core/walk.h"
#include "workspace/navigation/names.h"

namespace relata::workspace {
namespace {

bool usesOuterVariable(const core::Expr& expr) {
  bool uses = false;
  core::walk(expr, [&](const core::Expr& inner) {
    const auto* reference = inner.as<core::Reference>();
    if (reference == nullptr) return;
    const core::Binding& binding = *reference->binding;
    uses |= binding.kind != core::BindingKind::Global &&
            binding.kind != core::BindingKind::Primitive && !binding.generated &&
            !expr.span.contains(binding.span);
  });
  return uses;
}

struct Runnables {
  std::vector<Query> queries;
  std::vector<const core::Test*> tests;

  explicit Runnables(const Program& program) : file_(program.entry->file.get()) {
    if (!program.usesMiniKanren && program.implementation.file == nullptr) return;
    forEachEntryForm(program, [this](const core::Expr& form) { collect(form, false); });
  }

 private:
  void collect(const core::Expr& expr, bool inTest) {
    const auto* run = expr.as<core::Run>();
    const auto* test = expr.as<core::Test>();
    if ((run != nullptr || test != nullptr) && expr.span.file == file_ &&
        !usesOuterVariable(expr)) {
      if (run != nullptr) return queries.push_back({run, inTest});
      tests.push_back(test);
    }
    if (run != nullptr) return;
    core::forEachChild(expr,
                       [&](const core::Expr& child) { collect(child, inTest || test != nullptr); });
  }

  const SourceFile* file_;
};

template <class Node>
const Node* firstIn(const core::Expr& expr) {
  const Node* first = nullptr;
  core::walk(expr, [&](const core::Expr& inner) {
    if (first == nullptr) first = inner.as<Node>();
  });
  return first;
}

template <class Node>
const Node* innermostAt(const Program& program, std::uint32_t offset) {
  const Node* innermost = nullptr;
  forEachEntryForm(program, [&](const core::Expr& form) {
    if (!form.span.touches(offset)) return;
    core::walk(form, [&](const core::Expr& expr) {
      const bool isHere = expr.span.file == program.entry->file.get() && expr.span.touches(offset);
      if (isHere && expr.as<Node>() != nullptr) innermost = expr.as<Node>();
    });
  });
  return innermost;
}

}  // namespace

std::vector<Query> queriesOf(const Program& program) {
  std::vector<Query> queries = Runnables(program).queries;
  const auto start = [](const Query& query) { return query.run->span.begin; };
  std::ranges::stable_sort(queries, {}, start);
  // A macro may copy the query that it is given.
  queries.erase(std::unique(queries.begin(), queries.end(),
                            [&](const Query& a, const Query& b) { return start(a) == start(b); }),
                queries.end());
  return queries;
}

std::vector<const core::Test*> testsOf(const Program& program) { return Runnables(program).tests; }

const core::Run* queryAt(const Program& program, std::uint32_t offset) {
  if (const auto* query = innermostAt<core::Run>(program, offset)) return query;
  const core::Test* test = testAt(program, offset);
  return test != nullptr ? firstIn<core::Run>(*test) : nullptr;
}

const core::Test* testAt(const Program& program, std::uint32_t offset) {
  return innermostAt<core::Test>(program, offset);
}

std::vector<const core::Run*> addedQueries(const Program& program) {
  std::vector<const core::Run*> queries;
  for (const TopLevelForm& form : program.forms) {
    if (form.origin != Origin::Query) continue;
    if (const auto* found = firstIn<core::Run>(*form.expr)) queries.push_back(found);
  }
  return queries;
}

const core::Run* addedQuery(const Program& program) {
  const std::vector<const core::Run*> queries = addedQueries(program);
  return queries.empty() ? nullptr : queries.back();
}

std::string titleOf(const core::Test& test) {
  if (test.title == nullptr) return excerpt(test.actual != nullptr ? test.actual->span.text() : "");
  const auto* constant = test.title->as<core::Constant>();
  if (constant == nullptr || constant->datum == nullptr) return excerpt(test.title->span.text());
  const Datum& title = *constant->datum;
  return title.kind == DatumKind::String ? std::string(title.text) : excerpt(title.span.text());
}

}  // namespace relata::workspace
