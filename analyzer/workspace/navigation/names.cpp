#include "workspace/navigation/names.h"

#include <algorithm>
#include <tuple>

#include "analysis/reports/reports.h"
#include "base/text.h"
#include "expand/core/walk.h"
#include "platform/path.h"

namespace relata::workspace {
namespace {

using core::BindingKind;

bool definesProcedure(const core::Binding& binding) {
  if (binding.definitions.empty()) return false;
  const core::Kind kind = binding.definitions.back()->value->kind;
  return kind == core::Kind::Lambda || kind == core::Kind::CaseLambda;
}

}  // namespace

NameKinds::NameKinds(const Snapshot& snapshot) : snapshot_(snapshot) {
  for (const analysis::RelationRef& target : analysis::relationsOf(*snapshot.analysis)) {
    if (!target.isQuery) relationNames_.insert(target.nameSpan.begin);
  }
  const auto note = [this](const core::Binding* name, const core::Expr* value) {
    const auto* lambda = value->as<core::Lambda>();
    if (lambda == nullptr) return;
    owners_[name] = name;
    for (const core::Binding* parameter : lambda->parameters) owners_[parameter] = name;
  };
  forEachEntryForm(*snapshot.program, [&](const core::Expr& form) {
    core::walk(form, [&](const core::Expr& expr) {
      if (const auto* define = expr.as<core::Define>()) note(define->binding, define->value);
      if (const auto* let = expr.as<core::Let>()) {
        for (std::size_t index = 0; index < let->values.size(); ++index) {
          note(let->bindings[index], let->values[index]);
        }
      }
    });
  });
}

NameKind NameKinds::of(const core::Binding& binding) {
  if (const auto found = known_.find(&binding); found != known_.end()) return found->second;
  const NameKind kind = classify(binding);
  return known_[&binding] = kind;
}

NameKind NameKinds::classify(const core::Binding& binding) {
  const Program& program = *snapshot_.program;
  if (binding.kind == BindingKind::Macro) {
    return isBuiltin(binding) ? NameKind::Form : NameKind::Macro;
  }
  if (isBuiltin(binding)) {
    const BuiltinName* builtin =
        findBuiltinName(binding.name.text(), program.dialect, program.host);
    return builtin != nullptr ? kindOf(*builtin) : NameKind::Procedure;
  }
  if (binding.kind == BindingKind::Logic) return NameKind::LogicVariable;
  const auto owner = owners_.find(&binding);
  if (binding.kind == BindingKind::Parameter) {
    const bool ofRelation = owner != owners_.end() && of(*owner->second) == NameKind::Relation;
    return ofRelation ? NameKind::LogicVariable : NameKind::Variable;
  }
  if (isRelation(binding)) return NameKind::Relation;
  return owner != owners_.end() || definesProcedure(binding) ? NameKind::Procedure
                                                             : NameKind::Variable;
}

bool NameKinds::isRelation(const core::Binding& binding) const {
  // Asking the analysis searches every relation, which is too slow for each name of a long file.
  const Span name = definingName(binding);
  if (name.file == &snapshot_.file()) return relationNames_.contains(name.begin);
  return analysis::relationOf(*snapshot_.analysis, binding).has_value();
}

NameKind kindOf(const BuiltinName& builtin) {
  if (builtin.kind == BuiltinName::Kind::Relation) return NameKind::Relation;
  return builtin.kind == BuiltinName::Kind::Procedure ? NameKind::Procedure : NameKind::Form;
}

bool isUsersText(const Span& span) { return span && !span.file->path().starts_with('<'); }

std::string placeInWords(const Span& span, const SourceFile& from) {
  if (!isUsersText(span)) return {};
  if (span.file->path() == from.path()) return format("line {}", span.lineNumber());
  return format("{}, line {}", platform::fileNameOf(span.file->path()), span.lineNumber());
}

bool isBuiltin(const core::Binding& binding) {
  if (binding.kind == BindingKind::Global) {
    return !binding.definitions.empty() && !isUsersText(binding.definitions.back()->span);
  }
  return binding.kind == BindingKind::Primitive ||
         (binding.kind == BindingKind::Macro && !isUsersText(binding.span));
}

bool isUnbound(const core::Binding& binding) {
  return binding.kind == BindingKind::Global && binding.definitions.empty();
}

Span definingName(const core::Binding& binding) {
  return binding.definitions.empty() ? binding.span : binding.definitions.back()->nameSpan;
}

const Occurrence* occurrenceAt(const Program& program, std::uint32_t offset) {
  // The name that starts here beats the one that ends here. `project` both uses and binds its
  // variables at one place, and the use says more.
  const auto rank = [](const Occurrence& name) {
    return std::tuple(name.span.begin, name.binding->kind != BindingKind::Projected);
  };
  const Occurrence* best = nullptr;
  for (const Occurrence& name : program.occurrences) {
    if (name.span.file != program.entry->file.get() || !name.span.touches(offset)) continue;
    if (best == nullptr || rank(name) > rank(*best)) best = &name;
  }
  return best;
}

std::vector<Span> definitionsAt(const Program& program, std::uint32_t offset) {
  std::vector<Span> places;
  const auto add = [&](const Span& span) {
    if (span && std::ranges::find(places, span) == places.end()) places.push_back(span);
  };
  if (const Occurrence* name = occurrenceAt(program, offset)) {
    for (const core::Define* define : name->binding->definitions) add(define->nameSpan);
    if (places.empty()) add(name->binding->span);
    return places;
  }
  for (const Import& import : program.imports) {
    if (import.span.file == program.entry->file.get() && import.span.touches(offset)) {
      add({import.file, 0, 0});
    }
  }
  return places;
}

const std::shared_ptr<const Document>* documentOf(const Program& program, const Span& span) {
  for (const auto& document : program.documents) {
    if (document->file.get() == span.file) return &document;
  }
  return nullptr;
}

}  // namespace relata::workspace
