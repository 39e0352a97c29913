#include "expand/implementation/changes.h"

#include <algorithm>
#include <unordered_set>

#include "expand/builtins/prelude.h"
#include "expand/implementation/implementation.h"
#include "expand/scopes/definition.h"
#include "syntax/walk.h"

namespace relata::expand {
namespace {

constexpr std::string_view evaluators = "eval interpret compile";
constexpr std::string_view assigners = "set! set!-values fluid-let";

bool isHostName(const core::Binding& binding) { return !binding.span || binding.span.isBundled(); }

/// The first use of one of the host's `names`; empty without one.
Span useOfHostName(const Program& program, std::string_view names) {
  std::vector<bool> seen(program.bindingCount);
  for (const Occurrence& occurrence : program.occurrences) {
    const core::Binding& binding = *occurrence.binding;
    if (seen[binding.id]) continue;
    seen[binding.id] = true;
    if (isHostName(binding) && isAmong(binding.name.text(), names)) return occurrence.span;
  }
  return {};
}

void addQuotedIn(const Datum& datum, bool isData, LateCode& late) {
  if (isData && datum.isSymbol()) late.names.push_back(&datum);
  if (isTagged(datum, "unquote") || isTagged(datum, "unquote-splicing")) {
    isData = false;
  } else if (!isData && (isTagged(datum, "quote") || isTagged(datum, "quasiquote"))) {
    isData = true;
    late.quoted.push_back(datum.items[1]);
  }
  for (const Datum* item : datum.items) addQuotedIn(*item, isData, late);
  if (datum.tail != nullptr) addQuotedIn(*datum.tail, isData, late);
}

/// The names that `form` assigns, if it is an assignment.
std::vector<const Datum*> namesAssignedBy(const Datum& form) {
  if (form.items.size() < 3 || !isAmong(headOf(form), assigners)) return {};
  if (form.items[1]->isSymbol()) return {form.items[1]};
  std::vector<const Datum*> names;
  for (const Datum* item : form.items[1]->items) {
    names.push_back(item->items.empty() ? item : item->items[0]);
  }
  return names;
}

/// Whether `definition` gives its name a parameter, or a container that can be changed in place.
bool holdsState(const Datum& definition) {
  return definition.items.size() == 3 && definition.items[1]->isSymbol() &&
         isAmong(headOf(*definition.items[2]),
                 "make-parameter box vector make-vector make-hash make-hasheq make-hash-table "
                 "make-hashtable make-eq-hashtable");
}

class ChangeSearch {
 public:
  ChangeSearch(const ReachedForms& reached, FormGraph& graph) : reached_(reached), graph_(graph) {
    for (const std::size_t index : reached.indices) {
      const std::vector<Symbol>& names = graph.digestAt(index).freeNames;
      used_.insert(names.begin(), names.end());
    }
  }

  /// An assignment in the expanded program, other than those that the reached forms make.
  Span assignmentIn(const Program& program) const {
    for (const Occurrence& occurrence : program.occurrences) {
      if (occurrence.role != Occurrence::Role::Assignment) continue;
      const core::Binding& binding = *occurrence.binding;
      const bool isReached =
          isHostName(binding)
              ? used_.contains(binding.name) || reached_.byName.contains(binding.name)
              : binding.kind == core::BindingKind::Global && reached_.defines(binding);
      const auto holdsIt = [&](std::size_t index) {
        return graph_.forms()[index].form->span.contains(occurrence.span);
      };
      if (isReached && std::ranges::none_of(reached_.indices, holdsIt)) return occurrence.span;
    }
    return {};
  }

  /// A reached form with a name that an import has given to something else.
  Span renamedImport() const {
    for (const std::size_t index : reached_.indices) {
      const ScannedForm& user = graph_.forms()[index];
      for (const Symbol name : graph_.digestAt(index).freeNames) {
        const Entry* entry = nullptr;
        for (const Scope* scope = user.scope; scope != nullptr && entry == nullptr;
             scope = scope->parent) {
          entry = Scopes::findIn(*scope, {name});
        }
        if (entry != nullptr && entry->imported && entry->meaning->binding->name != name &&
            !isNativeName(name.text())) {
          return user.form->span;
        }
      }
    }
    return {};
  }

  /// The solver leaves out the rest of the implementation and of the entry's context, which a real
  /// Scheme evaluates as it loads them. This finds an effect of that on the reached forms.
  Span effectOfLoading() const {
    const std::vector<ScannedForm>& forms = graph_.forms();
    std::set<std::size_t> seen = reached_.indices;
    FormIndices work;
    for (std::size_t index = 0; index < forms.size(); ++index) {
      const ScannedForm& each = forms[index];
      const bool computes =
          !each.name || !(definesMacro(*each.form) || procedureDefinedBy(*each.form));
      if ((each.isImplementation || each.isContext) && computes && seen.insert(index).second) {
        work.push_back(index);
      }
    }
    for (std::size_t next = 0; next < work.size(); ++next) {
      if (mayChangeState(work[next])) return forms[work[next]].form->span;
      for (const std::size_t index : graph_.needsOf(work[next])) {
        if (seen.insert(index).second) work.push_back(index);
      }
    }
    return {};
  }

  Span changeIn(const LateCode& late) const {
    const auto isInternal = [&](Symbol name) {
      return reached_.byName.contains(name) && !isNativeName(name.text());
    };
    for (const Datum* form : late.loaded) {
      // The file may be loaded before the implementation, and then a host's name counts too.
      const Datum* name = definesName(*form) ? definedName(*form) : nullptr;
      const bool redefinesHost = name != nullptr && used_.contains(name->name) &&
                                 foreignKindIn(Host::Chez, name->name.text()) != ForeignKind::None;
      if (redefinesHost || rebindsReachedName(*form) ||
          std::ranges::any_of(digestOf(*form).freeNames, isInternal)) {
        return form->span;
      }
    }
    for (const Datum* datum : late.quoted) {
      if (rebindsReachedName(*datum)) return datum->span;
    }
    if (late.quoted.empty()) return {};
    for (const Datum* name : late.names) {
      if (isInternal(name->name)) return name->span;
      if (late.evaluatesAnyName && (name->isSymbol("define") || name->isSymbol("set!"))) {
        return late.evaluatesAnyName;
      }
    }
    return {};
  }

 private:
  bool mayChangeState(std::size_t index) const {
    const std::vector<Symbol>& free = graph_.digestAt(index).freeNames;
    bool changes = std::ranges::any_of(free, [&](Symbol name) {
      const auto found = reached_.byName.find(name);
      return found != reached_.byName.end()
                 ? holdsState(*found->second)
                 : !graph_.defines(name) && (name == "load" || isAmong(name.text(), evaluators));
    });
    walkDatum(*graph_.forms()[index].form, [&](const Datum& part) {
      for (const Datum* name : namesAssignedBy(part)) {
        changes |= (used_.contains(name->name) || reached_.byName.contains(name->name)) &&
                   std::ranges::count(free, name->name) > 0;
      }
    });
    return changes;
  }

  bool rebindsReachedName(const Datum& code) const {
    bool found = false;
    walkDatum(code, [&](const Datum& part) {
      std::vector<const Datum*> names = namesAssignedBy(part);
      if (definesName(part)) names.push_back(definedName(part));
      for (const Datum* name : names) found |= name->name && reached_.byName.contains(name->name);
    });
    return found;
  }

  const ReachedForms& reached_;
  FormGraph& graph_;
  /// All that the reached forms take from outside themselves.
  std::unordered_set<Symbol> used_;
};

}  // namespace

LateCode lateCodeOf(const Program& program, const std::vector<ScannedForm>& scanned) {
  std::unordered_set<const SourceFile*> early = {program.entry->file.get(),
                                                 program.options.root->file.get()};
  if (program.options.queryDocument) early.insert(program.options.queryDocument->file.get());
  for (const Import& import : program.imports) early.insert(import.file);
  std::unordered_set<const SourceFile*> implementation;
  for (const ScannedForm& each : scanned) {
    if (each.isImplementation) implementation.insert(each.form->span.file);
  }

  LateCode late;
  const Span evaluation = program.needsEvaluation ? useOfHostName(program, evaluators) : Span();
  if (evaluation && useOfHostName(program, "string->symbol read"))
    late.evaluatesAnyName = evaluation;
  for (const auto& document : program.documents) {
    const SourceFile* file = document->file.get();
    if (Span{file}.isBundled() || (implementation.contains(file) && document != program.entry))
      continue;
    for (const Datum* form : document->forms) {
      if (evaluation) addQuotedIn(*form, false, late);
      if (early.contains(file)) continue;
      late.loaded.push_back(form);
      walkDatum(*form, [&](const Datum& part) {
        if (part.isSymbol()) late.names.push_back(&part);
      });
    }
  }
  return late;
}

Span changeTo(const ReachedForms& reached, const Program& program, FormGraph& graph,
              const LateCode& late) {
  const ChangeSearch search(reached, graph);
  Span change = search.assignmentIn(program);
  if (!change) change = search.renamedImport();
  if (!change) change = search.effectOfLoading();
  return change ? change : search.changeIn(late);
}

}  // namespace relata::expand
