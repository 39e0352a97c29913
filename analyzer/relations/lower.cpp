#include "relations/lower.h"

#include <algorithm>
#include <memory_resource>
#include <unordered_map>
#include <utility>
#include <vector>

#include "meaning/definitions.h"
#include "relations/goals.h"

namespace relata::relations {
namespace {

/// The goals that copies made for redefinitions may have in all, beyond one for each original.
constexpr std::size_t spareCopiedGoals = 50'000;

std::optional<std::uint64_t> limitOf(const core::Run& run) {
  if (run.count == nullptr) return std::nullopt;
  const auto* constant = run.count->as<core::Constant>();
  const Datum* count = constant != nullptr ? constant->datum : nullptr;
  if (count == nullptr) return 0;
  if (count->kind == DatumKind::Boolean && count->integer == 0) return std::nullopt;
  return count->kind == DatumKind::Integer ? std::max<std::int64_t>(count->integer, 0) : 0;
}

/// Every implementation starts the name of a reified variable with an underscore.
bool showsVariable(const Datum& datum) {
  return datum.name.text().starts_with('_') ||
         (datum.tail != nullptr && showsVariable(*datum.tail)) ||
         std::any_of(datum.items.begin(), datum.items.end(),
                     [](const Datum* item) { return showsVariable(*item); });
}

class ProgramLowering {
 public:
  ProgramLowering(const Program& program, Model& model)
      : program_(program),
        model_(model),
        code_(program),
        goals_(code_, [this](const Definition& callee, Moment moment) {
          return instanceOf(callee, moment);
        }) {}

  void run() {
    const std::size_t expected = definitions_.candidates().size() + definitions_.queries().size();
    model_.relations.reserve(expected);
    instances_.reserve(expected);
    for (const Definition& candidate : definitions_.candidates()) addIfRelation(candidate);
    for (const Definitions::Query& query : definitions_.queries()) {
      Relation& relation = add(query.definition, query.moment);
      const auto& run = *relation.expr->as<core::Run>();
      relation.nameSpan = run.keyword;
      relation.purpose = query.purpose;
      relation.limit = limitOf(run);
      if (query.purpose != Purpose::ExpectsAnswers) continue;
      relation.expected = query.expected;
      relation.expectedCount = static_cast<std::uint32_t>(query.expected->items.size());
      relation.expectsGround = !showsVariable(*query.expected);
    }
    // Lowering a body adds the relations that it calls.
    for (RelationId id = 0; id < model_.relations.size(); ++id) {
      Relation relation = model_.relations[id];
      goals_.lower(relation, settings_[id].form, settings_[id].moment, model_.arena);
      (relation.isCopy ? copiedGoals_ : originalGoals_) += relation.goals.size();
      model_.relations[id] = relation;
    }
  }

 private:
  struct Setting {
    std::uint32_t form = 0;
    Moment moment = 0;
  };
  using Instance = std::pair<const core::Expr*, std::uint32_t>;
  struct InstanceHash {
    std::size_t operator()(const Instance& instance) const {
      return std::hash<const void*>()(instance.first) + instance.second;
    }
  };

  void addIfRelation(Definition candidate) {
    // A procedure may be the value of a `let` around it.
    if (const auto* let = candidate.value->as<core::Let>()) {
      if (let->body->kind == core::Kind::Lambda) candidate.value = let->body;
    }
    if (candidate.value->kind == core::Kind::Reference) return;
    const auto* lambda = candidate.value->as<core::Lambda>();
    if (lambda != nullptr && lambda->rest != nullptr) return;
    if (definitions_.givesGoal(lambda != nullptr ? *lambda->body : *candidate.value)) {
      instanceOf(candidate, definitions_.firstUseOf(candidate.form));
    }
  }

  RelationId instanceOf(const Definition& definition, Moment moment) {
    const Moment firstUse = definitions_.firstUseOf(definition.form);
    // A named goal was built once, from the definitions of its time.
    if (definition.value->kind != core::Kind::Lambda) moment = firstUse;
    const Instance instance{definition.value, definitions_.epochOf(definition.form, moment)};
    if (const auto found = instances_.find(instance); found != instances_.end()) {
      return found->second;
    }
    const bool isCopy = instance.second != definitions_.epochOf(definition.form, firstUse);
    if (isCopy && copiedGoals_ > originalGoals_ + spareCopiedGoals) return none;
    const auto id = static_cast<RelationId>(model_.relations.size());
    instances_.emplace(instance, id);
    add(definition, moment).isCopy = isCopy;
    return id;
  }

  Relation& add(const Definition& definition, Moment moment) {
    settings_.push_back({definition.form, moment});
    const TopLevelForm& form = program_.forms[definition.form];
    Relation& relation = model_.relations.emplace_back();
    relation.expr = definition.value;
    relation.origin = form.origin;
    relation.span = relation.nameSpan = definition.value->span;
    relation.binding = definition.binding;
    if (definition.binding == nullptr) return relation;
    relation.name = definition.binding->name;
    const auto* define = form.expr->as<core::Define>();
    if (define != nullptr && define->binding == definition.binding) {
      relation.span = define->span;
      relation.nameSpan = define->nameSpan;
    } else if (const Span name = definition.binding->span; name.file == relation.span.file) {
      relation.nameSpan = name;
      relation.span.begin = std::min(relation.span.begin, name.begin);
    }
    return relation;
  }

  const Program& program_;
  Model& model_;
  meaning::CodeAnalysis code_;
  Definitions& definitions_ = code_.definitions;
  GoalLowering goals_;
  std::vector<Setting> settings_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_map<Instance, RelationId, InstanceHash> instances_{&memory_};
  std::size_t originalGoals_ = 0;
  std::size_t copiedGoals_ = 0;
};

}  // namespace

std::unique_ptr<const Model> lowerProgram(const Program& program) {
  auto model = std::make_unique<Model>();
  model->dialect = program.dialect;
  try {
    ProgramLowering(program, *model).run();
  } catch (const BudgetExhausted&) {
    model = std::make_unique<Model>();
    model->isAbandoned = true;
  }
  return model;
}

}  // namespace relata::relations
