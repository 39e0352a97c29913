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

/// One letter swapped with the next, left out, typed twice or, as a fourth way, replaced.
std::string misspelt(std::string name, std::mt19937& random, unsigned ways = 3) {
  const std::size_t at = random() % name.size();
  const auto way = random() % ways;
  const bool isAscii =
      std::all_of(name.begin(), name.end(), [](char c) { return (c & 0x80) == 0; });
  if (!isAscii) return name + name;
  if (way == 3) return name.replace(at, 1, name[at] == 'e' ? "r" : "e");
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
  return !runs && values.resultOf(values.of(*definition.value)).is(meaning::KnownValue::Sort::Goal);
}

bool mentions(const core::Expr& code, const core::Binding* name) {
  bool found = false;
  core::walk(code, [&](const core::Expr& expr) { found |= rules::bindingOf(expr) == name; });
  return found;
}

using Items = std::span<const Datum* const>;

class Mutator {
 public:
  Mutator(const Document& file, meaning::ValueInference& values, std::mt19937& random)
      : file_(file), values_(values), random_(random) {}

  void mutate(const core::Define& definition, bool withTerms) {
    relation_ = definition.binding;
    core::walk(definition, [this](const core::Expr& expr) { mutateNode(expr); });
    if (withTerms) core::walk(definition, [this](const core::Expr& expr) { mutateTerms(expr); });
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
    const bool isSwap = mutation == Mutation::SwapArguments || mutation == Mutation::SwapFields;
    if (seen_.emplace(mutation, span.begin, isSwap ? edits.back().span.end : span.end).second)
      mutants_.push_back({mutation, std::move(edits), goal_});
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

  /// The terms of a goal that is written as a call, and the patterns of a `matche` clause.
  void mutateTerms(const core::Expr& expr) {
    if (const auto* lambda = expr.as<core::Lambda>()) parameters_ = lambda->parameters;
    const auto* call = expr.as<core::Call>();
    if (call == nullptr || !values_.of(*call).is(meaning::KnownValue::Sort::Goal)) return;
    const Datum* written = rules::writtenAt(file_, call->span).datum;
    if (written == nullptr) return;
    goal_ = call->span;
    const core::Binding* callee = rules::bindingOf(*call->callee);
    const bool isBuiltin = callee != nullptr && callee->primitive != nullptr;
    if (call->generated) {
      const auto* patterns = call->arguments.empty() ? nullptr : call->arguments[0];
      const bool isClause = isBuiltin && patterns != nullptr && call->arguments.size() == 2 &&
                            headOf(*written).empty();
      for (const Datum* pattern : isClause ? written->items : Items()) mutateTemplate(*pattern);
      return;
    }
    if (written->items.size() != call->arguments.size() + 1) return;
    for (const Datum* argument : written->items.subspan(1)) {
      if (rules::isPrefixed(*argument, "quasiquote") || rules::isPrefixed(*argument, "quote")) {
        mutateTemplate(*argument->items[1], argument);
      }
    }
    if (!isBuiltin) addSwaps(Mutation::SwapArguments, written->items.subspan(1));
    if (callee == relation_) recurOnWhole(*call);
    if (isBuiltin && call->arguments.size() == 2) noteParts(*call);
  }

  void addSwaps(Mutation mutation, Items items) {
    for (std::size_t i = 0; i + 1 < items.size(); ++i) {
      const Span& one = items[i]->span;
      const Span& other = items[i + 1]->span;
      if (one.text() == other.text()) continue;
      add(mutation, {{one, std::string(other.text())}, {other, std::string(one.text())}});
    }
  }

  /// `quoted` is the whole quotation, when `datum` is all of it.
  void mutateTemplate(const Datum& datum, const Datum* quoted = nullptr) {
    if (datum.isSymbol()) {
      add(Mutation::MistypeTag,
          {{datum.span, misspelt(std::string(datum.span.text()), random_, 4)}});
    }
    if (!datum.isList() || datum.items.empty() || datum.abbreviated) return;
    const Items items = datum.items;
    const bool isTagged = items[0]->isSymbol();
    if (isTagged) {
      add(Mutation::RenameTag, {{items[0]->span, "new-" + std::string(items[0]->span.text())}});
      mutateFields(items.subspan(1), items.back()->span);
    }
    if (datum.tail != nullptr) {
      const Span gap{datum.span.file, items.back()->span.end, datum.tail->span.begin};
      add(Mutation::DropDot, {{gap, " "}});
      mutateTemplate(*datum.tail);
    } else if (items.size() > 1) {
      add(Mutation::AddDot, {rules::insertBefore(items.back()->span, ". ")});
    } else if (rules::isPrefixed(*items[0], "unquote")) {
      const Datum& item = quoted != nullptr ? *items[0]->items[1] : *items[0];
      add(Mutation::ItemForList,
          {{quoted != nullptr ? quoted->span : datum.span, std::string(item.span.text())}});
    }
    for (const Datum* item : items) mutateTemplate(*item);
  }

  void mutateFields(Items fields, const Span& last) {
    for (const Datum* field : fields) add(Mutation::DropField, {{field->span, ""}});
    addSwaps(Mutation::SwapFields, fields);
    if (parameters_.empty() || fields.empty()) return;
    const core::Binding& extra = *parameters_[random_() % parameters_.size()];
    add(Mutation::AddField, {rules::insertAfter(last, " ," + std::string(extra.name.text()))});
  }

  /// Remembers the variables in a pattern that a parameter is unified with.
  void noteParts(const core::Call& unify) {
    for (std::size_t side = 0; side < 2; ++side) {
      const core::Binding* whole = rules::bindingOf(*unify.arguments[side]);
      if (whole == nullptr || rules::bindingOf(*unify.arguments[1 - side]) != nullptr) continue;
      rules::forEachLeaf(*unify.arguments[1 - side], [&](const core::Expr& leaf) {
        partsOf_.emplace(whole, rules::bindingOf(leaf));
      });
    }
  }

  void recurOnWhole(const core::Call& call) {
    for (std::size_t i = 0; i < std::min(call.arguments.size(), parameters_.size()); ++i) {
      const core::Binding* part = rules::bindingOf(*call.arguments[i]);
      if (part != nullptr && partsOf_.contains({parameters_[i], part})) {
        add(Mutation::RecurOnWhole,
            {{call.arguments[i]->span, std::string(parameters_[i]->name.text())}});
      }
    }
  }

  /// A call of the relation itself, or of one that calls it back.
  bool isRecursive(const core::Call& call) const {
    const core::Binding* callee = rules::bindingOf(*call.callee);
    if (callee == nullptr || callee->definitions.empty()) return false;
    return callee == relation_ || mentions(*callee->definitions.back(), relation_);
  }

  const Document& file_;
  meaning::ValueInference& values_;
  std::mt19937& random_;
  Span goal_;
  core::Bindings parameters_;
  std::set<std::pair<const core::Binding*, const core::Binding*>> partsOf_;
  const core::Binding* relation_ = nullptr;
  std::set<std::tuple<Mutation, std::uint32_t, std::uint32_t>> seen_;
  std::vector<Mutant> mutants_;
};

}  // namespace

std::vector<Mutant> mutantsOf(const Program& program, const Document& file, std::mt19937& random,
                              bool withTerms) {
  meaning::ValueInference values(program);
  Mutator mutator(file, values, random);
  for (const TopLevelForm& form : program.forms) {
    const auto* definition = form.expr->as<core::Define>();
    if (definition != nullptr && definition->span.file == file.file.get() &&
        definesRelation(*definition, values)) {
      mutator.mutate(*definition, withTerms);
    }
  }
  return mutator.take();
}

}  // namespace relata::mutation
