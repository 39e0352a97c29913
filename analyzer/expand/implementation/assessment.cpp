#include "expand/implementation/assessment.h"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "base/text.h"
#include "expand/implementation/changes.h"
#include "expand/implementation/form_graph.h"
#include "expand/implementation/implementation.h"
#include "expand/implementation/known.h"
#include "syntax/walk.h"

namespace relata::expand {
namespace {

/// The built-in goals and forms whose definitions the solver stands in for in this program.
std::vector<Symbol> nativeNamesUsedBy(const Program& program, const LateCode& late) {
  // The bundled relations and `matche` are made of these, and a query may be added to any file.
  std::vector<Symbol> names = {Symbol("=="), Symbol("≡"), Symbol("fresh"), Symbol("conde"),
                               Symbol("run")};
  const auto add = [&](Symbol name) {
    if (isNativeName(name.text()) && std::ranges::count(names, name) == 0) names.push_back(name);
  };
  std::vector<bool> seen(program.bindingCount);
  for (const Occurrence& occurrence : program.occurrences) {
    const core::Binding& binding = *occurrence.binding;
    if (seen[binding.id] || binding.span) continue;
    seen[binding.id] = true;
    add(binding.name);
  }
  for (const Datum* name : late.names) add(name->name);
  return names;
}

/// Whether `unify` compares pairs by their parts and all else as a whole, so far as the names in it
/// show: beside its usual helpers, it may use no procedure that tells other data apart.
bool unifiesPlainly(FormGraph& graph) {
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
    walkDatum(*graph.forms()[index].form, [&](const Datum& part) {
      namesTag |= isTagged(part, "quote") && part.items[1]->isSymbol();
    });
    return !namesTag && std::ranges::all_of(graph.digestAt(index).freeNames, [&](Symbol used) {
      return graph.defines(used) || isAmong(used.text(), plain);
    });
  });
}

/// Whether `form` is a `lambda`, or a use of a macro that writes one.
bool isProcedureForm(const Datum& form, const FormGraph& graph) {
  constexpr std::string_view lambdas = "lambda λ case-lambda";
  if (headOf(form).empty()) return false;
  const ScannedForm* own = graph.definitionOf(form.items[0]->name);
  if (own == nullptr) return isAmong(headOf(form), lambdas);
  return definesMacro(*own->form) && mentionsAny(*own->form, lambdas);
}

/// Whether `==` gives a procedure, as opposed to a structure that an interpreter runs.
bool makesProcedures(const Datum& equality, const FormGraph& graph) {
  std::size_t lambdas = equality.items[1]->isList() ? 1 : 0;
  for (const Datum* part : equality.items.subspan(1)) {
    walkDatum(*part, [&](const Datum& each) {
      const bool isCurried = part == equality.items[1] && &each != part && each.isList();
      lambdas += isProcedureForm(each, graph) || isCurried ? 1 : 0;
    });
  }
  return lambdas > 1;
}

/// A file that is loaded twice gives the same definitions twice, and they count once.
std::uint64_t fingerprintOf(Symbol name, const FormIndices& forms, FormGraph& graph) {
  std::set<std::uint64_t> parts;
  for (const std::size_t index : forms) parts.insert(graph.digestAt(index).fingerprint);
  Fingerprint whole;
  whole.add(name.text());
  for (const std::uint64_t part : parts) whole.add(part);
  return whole.value();
}

std::vector<const core::Binding*> internalsUsedBy(const Program& program,
                                                  const ReachedForms& reached) {
  std::vector<const core::Binding*> internals;
  std::unordered_set<const core::Binding*> seen;
  for (const Occurrence& occurrence : program.occurrences) {
    const core::Binding& binding = *occurrence.binding;
    if (binding.kind == core::BindingKind::Global &&
        occurrence.role != Occurrence::Role::Definition && reached.defines(binding) &&
        seen.insert(&binding).second) {
      internals.push_back(&binding);
    }
  }
  return internals;
}

/// Fills in the version, the fingerprints and the internals of an implementation that is replaced.
void identify(OwnImplementation& own, const Program& program, FormGraph& graph) {
  const LateCode late = lateCodeOf(program, graph.forms());
  ReachedForms reached;
  std::vector<std::uint64_t> fingerprints;
  for (const Symbol name : nativeNamesUsedBy(program, late)) {
    const ScannedForm* definition = graph.definitionOf(name);
    if (definition == nullptr || !definition->isImplementation) continue;
    const FormIndices forms = graph.reach(name, *definition);
    for (const std::size_t index : forms) {
      if (reached.indices.insert(index).second) {
        reached.byName.emplace(graph.forms()[index].name, graph.forms()[index].form);
      }
    }
    fingerprints.push_back(fingerprintOf(name, forms, graph));
    own.fingerprints.emplace_back(name, fingerprints.back());
  }
  own.internals = internalsUsedBy(program, reached);
  own.change = changeTo(reached, program, graph, late);
  if (!own.change && !fingerprints.empty()) {
    own.version = knownVersionWith(fingerprints, program.dialect);
  }
}

/// The meaning of the user's `matche`, `lambdae` or `defmatche`, if the built-in one stands in for
/// that definition; else null.
const Meaning* replacedMatcherAt(const ScannedForm& each) {
  if (!each.name || !isAmong(each.name.text(), "matche lambdae defmatche")) return nullptr;
  const Entry* entry = Scopes::findIn(*each.scope, {each.name});
  const bool isReplaced = entry != nullptr && entry->meaning->form != nullptr &&
                          each.form->span.contains(entry->meaning->binding->span);
  return isReplaced ? entry->meaning : nullptr;
}

/// A macro and the helpers in its file. The goals that it expands to are judged on their own.
FormIndices withHelpers(std::size_t macro, FormGraph& graph) {
  FormIndices forms = {macro};
  for (std::size_t next = 0; next < forms.size(); ++next) {
    for (const std::size_t index : graph.needsOf(forms[next])) {
      const ScannedForm& needed = graph.forms()[index];
      if (needed.form->span.file == graph.forms()[macro].form->span.file &&
          !isNativeName(needed.name.text()) && std::ranges::count(forms, index) == 0) {
        forms.push_back(index);
      }
    }
  }
  return forms;
}

/// Makes the implementation unknown if the program uses a `matche` of an unknown version.
void identifyMatchers(OwnImplementation& own, const Program& program, FormGraph& graph) {
  std::vector<bool> isUsed(program.bindingCount);
  for (const Occurrence& occurrence : program.occurrences) {
    if (occurrence.role == Occurrence::Role::Use) isUsed[occurrence.binding->id] = true;
  }
  for (std::size_t index = 0; index < graph.forms().size(); ++index) {
    const ScannedForm& each = graph.forms()[index];
    const Meaning* matcher = replacedMatcherAt(each);
    if (matcher == nullptr || !isUsed[matcher->binding->id]) continue;
    const std::uint64_t fingerprint = fingerprintOf(each.name, withHelpers(index, graph), graph);
    own.fingerprints.emplace_back(each.name, fingerprint);
    if (!knownVersionWith({&fingerprint, 1}, program.dialect).empty()) continue;
    own.version = {};
    own.change = each.form->span;
  }
}

OwnImplementation assessSearch(const Program& program, FormGraph& graph) {
  const ScannedForm* equality = graph.definitionOf(Symbol("=="));
  if (equality == nullptr) equality = graph.definitionOf(Symbol("≡"));
  const ScannedForm* choice = nullptr;
  forEachWord("conde disj disj2 call/fresh fresh run*", [&](std::string_view name) {
    if (choice == nullptr) choice = graph.definitionOf(Symbol(name));
  });
  if (choice == nullptr || (equality == nullptr && !choice->isImplementation)) return {};

  OwnImplementation own = {.file = choice->form->span.file, .isReplaced = choice->isImplementation};
  if (own.isReplaced) identify(own, program, graph);
  if (own.isKnown()) return own;
  own.hasOwnUnifier = !unifiesPlainly(graph);
  own.hasOwnGoals = equality == nullptr || !makesProcedures(*equality->form, graph);
  own.hasOwnSearch = true;
  return own;
}

}  // namespace

OwnImplementation assessImplementation(const Program& program,
                                       const std::vector<ScannedForm>& scanned) {
  const auto mayBeImplementation = [](const ScannedForm& each) {
    return each.isImplementation || each.name == "==" || each.name == "≡";
  };
  const bool hasMatcher = std::ranges::any_of(scanned, replacedMatcherAt);
  const bool hasSearch = std::ranges::any_of(scanned, mayBeImplementation);
  if (!hasMatcher && !hasSearch) return {};
  FormGraph graph(scanned, program.host);
  OwnImplementation own = hasSearch ? assessSearch(program, graph) : OwnImplementation();
  if (hasMatcher) identifyMatchers(own, program, graph);
  return own;
}

}  // namespace relata::expand
