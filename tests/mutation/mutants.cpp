#include "mutation/mutants.h"

#include <algorithm>
#include <set>
#include <string>
#include <tuple>

#include "expand/core/walk.h"
#include "rules/semantic_index.h"
#include "rules/written.h"
#include "syntax/walk.h"

namespace relata::mutation {
namespace {

/// One letter swapped with the next, left out, or typed twice.
std::string misspelt(std::string name, std::mt19937& random) {
  const std::size_t at = random() % name.size();
  const auto way = random() % 3;
  const bool isAscii =
      std::all_of(name.begin(), name.end(), [](char c) { return (c & 0x80) == 0; });
  if (!isAscii) return name + name;
  if (way == 0 && at + 1 < name.size() && name[at] != name[at + 1]) {
    std::swap(name[at], name[at + 1]);
    return name;
  }
  return way == 1 && name.size() > 1 ? name.erase(at, 1) : name.insert(at, 1, name[at]);
}

/// Whether the definition builds goals, and runs none.
bool definesRelation(const core::Define& definition, meaning::ValueInference& values) {
  bool runs = false;
  core::walk(definition, [&](const core::Expr& expr) {
    runs |= expr.kind == core::Kind::Run || expr.kind == core::Kind::Test;
  });
  return !runs && values.resultOf(values.of(*definition.value)).is(rules::KnownValue::Sort::Goal);
}

bool mentions(const core::Expr& code, const core::Binding* name) {
  bool found = false;
  core::walk(code, [&](const core::Expr& expr) { found |= rules::bindingOf(expr) == name; });
  return found;
}

class Mutator {
 public:
  Mutator(const Document& file, std::mt19937& random) : file_(file), random_(random) {}

  void mutate(const core::Define& definition) {
    relation_ = definition.binding;
    core::walk(definition, [this](const core::Expr& expr) { mutateNode(expr); });
    const Datum* written = rules::writtenAt(file_, definition.span).datum;
    if (written == nullptr) return;
    walkDatum(*written, [this](const Datum& datum) {
      if (!datum.abbreviated || !datum.startsWith("unquote")) return;
      add(Mutation::DropComma, {{{datum.span.file, datum.span.begin, datum.span.begin + 1}, ""}});
    });
  }

  std::vector<Mutant> take() { return std::move(mutants_); }

 private:
  void add(Mutation mutation, std::vector<TextEdit> edits) {
    const Span& span = edits.front().span;
    if (seen_.emplace(mutation, span.begin, span.end).second)
      mutants_.push_back({mutation, std::move(edits)});
  }

  bool isWritten(const core::Expr& expr) const {
    return !expr.generated && rules::writtenAt(file_, expr.span).datum != nullptr;
  }

  void mutateNode(const core::Expr& expr) {
    if (const auto* fresh = expr.as<core::Fresh>()) mutateGoals(fresh->goals);
    if (const auto* all = expr.as<core::Conjunction>()) mutateGoals(all->goals);
    if (const auto* project = expr.as<core::Project>()) mutateGoals(project->goals);
    if (const auto* choice = expr.as<core::Disjunction>()) {
      for (const core::Clause& clause : choice->clauses) {
        mutateGoals(clause.goals);
        if (choice->clauses.size() > 1 && clause.span != expr.span) {
          add(Mutation::DropClause, {{clause.span, ""}});
        }
      }
    }
    if (expr.kind == core::Kind::Reference && isWritten(expr) &&
        expr.span.text() == rules::bindingOf(expr)->name.text()) {
      add(Mutation::Misspell, {{expr.span, misspelt(std::string(expr.span.text()), random_)}});
    }
  }

  void mutateGoals(core::Exprs goals) {
    const core::Expr* first = nullptr;
    for (const core::Expr* goal : goals) {
      if (!isWritten(*goal)) continue;
      if (goals.size() > 1) add(Mutation::DropGoal, {{goal->span, ""}});
      if (const auto* call = goal->as<core::Call>()) {
        for (const core::Expr* argument : call->arguments) dropArgument(*call, *argument);
        if (first != nullptr && isRecursive(*call)) {
          add(Mutation::RecursionFirst,
              {{goal->span, ""},
               rules::insertBefore(first->span, std::string(goal->span.text()) + " ")});
        }
      }
      if (first == nullptr) first = goal;
    }
  }

  void dropArgument(const core::Call& call, const core::Expr& argument) {
    for (const Datum* item : rules::writtenAt(file_, call.span).datum->items) {
      if (item->span.contains(argument.span)) add(Mutation::DropArgument, {{item->span, ""}});
    }
  }

  /// A call of the relation itself, or of one that calls it back.
  bool isRecursive(const core::Call& call) const {
    const core::Binding* callee = rules::bindingOf(*call.callee);
    if (callee == nullptr || callee->definitions.empty()) return false;
    return callee == relation_ || mentions(*callee->definitions.back(), relation_);
  }

  const Document& file_;
  std::mt19937& random_;
  const core::Binding* relation_ = nullptr;
  std::set<std::tuple<Mutation, std::uint32_t, std::uint32_t>> seen_;
  std::vector<Mutant> mutants_;
};

}  // namespace

std::vector<Mutant> mutantsOf(const Program& program, const Document& file, std::mt19937& random) {
  Mutator mutator(file, random);
  meaning::ValueInference values(program);
  for (const TopLevelForm& form : program.forms) {
    const auto* definition = form.expr->as<core::Define>();
    if (definition != nullptr && definition->span.file == file.file.get() &&
        definesRelation(*definition, values)) {
      mutator.mutate(*definition);
    }
  }
  return mutator.take();
}

}  // namespace relata::mutation
