#include "expand/implementation/assessment.h"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "base/text.h"
#include "expand/builtins/prelude.h"
#include "expand/implementation/fingerprint.h"
#include "expand/implementation/implementation.h"
#include "expand/implementation/known.h"
#include "syntax/walk.h"

namespace relata::expand {
namespace {

using FormIndices = std::vector<std::size_t>;

/// Which top-level forms need which, by the names in their text.
class FormGraph {
 public:
  FormGraph(const std::vector<ScannedForm>& scanned, Host host) : scanned_(scanned), host_(host) {
    for (std::size_t index = 0; index < scanned.size(); ++index) {
      const ScannedForm& each = scanned[index];
      if (each.name) byName_[each.name].push_back(index);
      if (!each.name && each.isImplementation && !mentionsAny(*each.form, "run run*")) {
        statements_.push_back(index);
      }
    }
  }

  /// The last definition of `name`, by preference the implementation's; else null.
  const ScannedForm* definitionOf(Symbol name) const {
    const ScannedForm* last = nullptr;
    for (const std::size_t index : all(name)) {
      if (last == nullptr || scanned_[index].isImplementation || !last->isImplementation) {
        last = &scanned_[index];
      }
    }
    return last;
  }

  /// The forms that `name`, as `user` sees it, depends on, in an order that only their text
  /// decides. `stopsAt` are names that are not followed.
  FormIndices reach(Symbol name, const ScannedForm& user, std::string_view stopsAt = {}) {
    FormIndices reached = meaningsOf(name, user);
    if (stopsAt.empty()) reached.insert(reached.end(), statements_.begin(), statements_.end());
    std::vector<bool> isReached(scanned_.size());
    for (const std::size_t index : reached) isReached[index] = true;
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const std::size_t from = reached[next];
      for (const std::size_t index : needsOf(from)) {
        if (isReached[index] || (!stopsAt.empty() && isAmong(nameAt(index), stopsAt))) continue;
        isReached[index] = true;
        reached.push_back(index);
      }
    }
    return reached;
  }

  const FormDigest& digestAt(std::size_t index) {
    const auto [known, isNew] = digests_.try_emplace(scanned_[index].form);
    if (isNew) known->second = digestOf(*scanned_[index].form);
    return known->second;
  }

  bool defines(Symbol name) const { return byName_.contains(name); }

 private:
  std::string_view nameAt(std::size_t index) const { return scanned_[index].name.text(); }

  const FormIndices& all(Symbol name) const {
    static const FormIndices none;
    const auto found = byName_.find(name);
    return found != byName_.end() ? found->second : none;
  }

  const FormIndices& needsOf(std::size_t index) {
    const auto [known, isNew] = needs_.try_emplace(index);
    if (!isNew) return known->second;
    for (const Symbol name : digestAt(index).freeNames) {
      const FormIndices meanings = meaningsOf(name, scanned_[index]);
      known->second.insert(known->second.end(), meanings.begin(), meanings.end());
    }
    return known->second;
  }

  /// The definitions that `name` may stand for in `user`, at any time after `user` has been made.
  FormIndices meaningsOf(Symbol name, const ScannedForm& user) const {
    const auto position = static_cast<std::size_t>(&user - scanned_.data());
    for (const Scope* scope = user.scope; scope != nullptr; scope = scope->parent) {
      FormIndices found;
      for (const std::size_t index : all(name)) {
        if (scanned_[index].scope != scope) continue;
        if (index <= position) found.clear();
        // The host links its own names at once, so another file's later definition is too late. Any
        // other name that a known version leaves undefined is a local that one of its macros binds.
        const bool mayComeLater =
            scanned_[index].isImplementation ||
            (!user.isImplementation && foreignKindIn(host_, name.text()) == ForeignKind::None);
        if (index <= position || !found.empty() || mayComeLater) {
          found.push_back(index);
        }
      }
      if (!found.empty()) return found;
      const Entry* entry = Scopes::findIn(*scope, {name});
      if (entry != nullptr && entry->imported) return exporting(*entry->meaning);
    }
    return {};
  }

  FormIndices exporting(const Meaning& meaning) const {
    const core::Binding& binding = *meaning.binding;
    FormIndices found = all(binding.name);
    std::erase_if(found, [&](std::size_t index) {
      return binding.span && !binding.span.isBundled()
                 ? !scanned_[index].form->span.contains(binding.span)
                 : !scanned_[index].isImplementation;
    });
    return found;
  }

  const std::vector<ScannedForm>& scanned_;
  Host host_;
  std::unordered_map<Symbol, FormIndices> byName_;
  /// The implementation's expressions, each of which may change anything in it.
  FormIndices statements_;
  std::unordered_map<const Datum*, FormDigest> digests_;
  std::unordered_map<std::size_t, FormIndices> needs_;
};

/// The built-in goals and forms whose definitions the solver stands in for in this program.
std::vector<Symbol> nativeNamesUsedBy(const Program& program) {
  // The bundled relations and `matche` are made of these, and a query may be added to any file.
  std::vector<Symbol> names = {Symbol("=="), Symbol("≡"), Symbol("fresh"), Symbol("conde"),
                               Symbol("run")};
  std::vector<bool> seen(program.bindingCount);
  for (const Occurrence& occurrence : program.occurrences) {
    const core::Binding& binding = *occurrence.binding;
    if (seen[binding.id] || binding.span) continue;
    seen[binding.id] = true;
    if (isNativeName(binding.name.text()) && std::ranges::count(names, binding.name) == 0) {
      names.push_back(binding.name);
    }
  }
  return names;
}

/// Whether `unify` compares pairs by their parts and all else as a whole, so far as the names in it
/// show: beside its usual helpers, it may use no procedure that tells other data apart.
bool unifiesPlainly(FormGraph& graph, const std::vector<ScannedForm>& scanned) {
  constexpr std::string_view helpers =
      "walk walk* var? var-eq? var=? ext-s ext-s-check ext-s-no-check ext-s-nocheck occurs? "
      "occurs-check occurs√ var-idx var-scope";
  constexpr std::string_view plain =
      "define lambda let let* let-values cond else => if and or not pair? null? car cdr cons eq? "
      "eqv? equal? values append list = < >";
  const Symbol name("unify");
  const ScannedForm* unify = graph.definitionOf(name);
  if (unify == nullptr) return false;
  return std::ranges::all_of(graph.reach(name, *unify, helpers), [&](std::size_t index) {
    bool namesTag = false;
    walkDatum(*scanned[index].form, [&](const Datum& part) {
      namesTag |= isTagged(part, "quote") && part.items[1]->isSymbol();
    });
    return !namesTag && std::ranges::all_of(graph.digestAt(index).freeNames, [&](Symbol used) {
      return graph.defines(used) || isAmong(used.text(), plain);
    });
  });
}

/// Whether `==` gives a procedure, as opposed to a structure that an interpreter runs.
bool makesProcedures(const Datum& equality) {
  std::size_t lambdas = equality.items[1]->isList() ? 1 : 0;
  for (const Datum* part : equality.items.subspan(1)) {
    walkDatum(*part, [&](const Datum& each) {
      const std::string_view head = headOf(each);
      const bool isCurried = part == equality.items[1] && &each != part && each.isList();
      lambdas += head.starts_with("lambda") || head == "λ" || isCurried ? 1 : 0;
    });
  }
  return lambdas > 1;
}

/// Fills in the version, the fingerprints and the internals of an implementation that is replaced.
void identify(OwnImplementation& own, const Program& program, FormGraph& graph,
              const std::vector<ScannedForm>& scanned) {
  std::unordered_map<Symbol, const Datum*> reached;
  std::vector<std::uint64_t> fingerprints;
  for (const Symbol name : nativeNamesUsedBy(program)) {
    const ScannedForm* definition = graph.definitionOf(name);
    if (definition == nullptr || !definition->isImplementation) continue;
    Fingerprint whole;
    whole.add(name.text());
    // A file that is loaded twice gives the same definitions twice.
    std::set<std::uint64_t> parts;
    for (const std::size_t index : graph.reach(name, *definition)) {
      parts.insert(graph.digestAt(index).fingerprint);
      reached.emplace(scanned[index].name, scanned[index].form);
    }
    for (const std::uint64_t part : parts) whole.add(part);
    fingerprints.push_back(whole.value());
    own.fingerprints.emplace_back(name, whole.value());
  }

  bool isAssigned = false;
  std::unordered_set<const core::Binding*> internals;
  for (const Occurrence& occurrence : program.occurrences) {
    const core::Binding& binding = *occurrence.binding;
    const bool isGlobal = binding.kind == core::BindingKind::Global;
    if (!isGlobal && binding.kind != core::BindingKind::Primitive) continue;
    const auto found = reached.find(binding.name);
    if (found == reached.end()) continue;
    if (isGlobal ? !found->second->span.contains(binding.span) : !isNativeName(binding.name.text()))
      continue;
    isAssigned |= occurrence.role == Occurrence::Role::Assignment &&
                  occurrence.span.file != found->second->span.file;
    if (isGlobal && occurrence.role != Occurrence::Role::Definition &&
        internals.insert(&binding).second) {
      own.internals.push_back(&binding);
    }
  }
  if (!isAssigned && !fingerprints.empty()) {
    own.version = knownVersionWith(fingerprints, program.dialect);
  }
}

}  // namespace

OwnImplementation assessImplementation(const Program& program,
                                       const std::vector<ScannedForm>& scanned) {
  const auto mayBeImplementation = [](const ScannedForm& each) {
    return each.isImplementation || each.name == "==" || each.name == "≡";
  };
  if (std::ranges::none_of(scanned, mayBeImplementation)) return {};
  FormGraph graph(scanned, program.host);
  const ScannedForm* equality = graph.definitionOf(Symbol("=="));
  if (equality == nullptr) equality = graph.definitionOf(Symbol("≡"));
  const ScannedForm* choice = nullptr;
  forEachWord("conde disj disj2 call/fresh fresh run*", [&](std::string_view name) {
    if (choice == nullptr) choice = graph.definitionOf(Symbol(name));
  });
  if (choice == nullptr || (equality == nullptr && !choice->isImplementation)) return {};

  OwnImplementation own = {.file = choice->form->span.file, .isReplaced = choice->isImplementation};
  if (own.isReplaced) identify(own, program, graph, scanned);
  if (own.isKnown()) return own;
  own.hasOwnUnifier = !unifiesPlainly(graph, scanned);
  own.hasOwnGoals = equality == nullptr || !makesProcedures(*equality->form);
  own.hasOwnSearch = true;
  return own;
}

}  // namespace relata::expand
