// `cond-expand`.

#include <algorithm>

#include "expand/forms/expander.h"

namespace relata::expand {
namespace {

/// Relata is none of the Schemes that programs ask after, so it claims only standards.
bool hasFeature(std::string_view name, Host host) {
  return (name == "racket" && host == Host::Racket) ||
         isAmong(
             name,
             "else relata r7rs full-unicode ratios exact-closed ieee-float srfi-0 srfi-1 srfi-2 "
             "srfi-6 srfi-8 srfi-9 srfi-11 srfi-16 srfi-23 srfi-26 srfi-30 srfi-39 srfi-62 "
             "srfi-64 srfi-87");
}

bool meetsRequirement(const Datum& requirement, Host host) {
  if (requirement.isSymbol()) return hasFeature(requirement.name.text(), host);
  const std::string_view head = headOf(requirement);
  const Items parts = requirement.items.subspan(head.empty() ? 0 : 1);
  const auto isMet = [&](const Datum* part) { return meetsRequirement(*part, host); };
  if (head == "and") return std::ranges::all_of(parts, isMet);
  if (head == "or") return std::ranges::any_of(parts, isMet);
  if (head == "not") return std::ranges::none_of(parts, isMet);
  if (!isTagged(requirement, "library")) return false;
  const Datum& library = *parts[0];
  if (!isTagged(library, "srfi")) return isAmong(headOf(library), "scheme rnrs");
  return hasFeature("srfi-" + std::to_string(library.items[1]->integer), host);
}

/// Without a clause for it, Relata stands in for the first Scheme that the form names.
const Datum& rewriteCondExpand(Expander& x, const Datum& form, Scope& /*scope*/) {
  const Items clauses = form.items.subspan(1);
  const Datum* chosen = nullptr;
  for (const Datum* clause : clauses) {
    if (!clause->isProperList() || clause->items.empty()) misshapen(form, clause);
    const bool refuses =
        clause->items.size() == 2 && isAmong(headOf(*clause->items[1]), "error syntax-error");
    if (chosen == nullptr && !refuses && meetsRequirement(*clause->items[0], x.program().host)) {
      chosen = clause;
    }
  }
  if (chosen == nullptr && !clauses.empty()) chosen = clauses.front();
  // The user's Scheme may take another clause, or have names of its own.
  x.program().hasUnknownNames = true;
  return *x.builder(form)({"begin", chosen != nullptr ? chosen->items.subspan(1) : Items()});
}

core::Expr* expandCondExpand(Expander& x, const Datum& form, Scope& scope) {
  return x.expand(rewriteCondExpand(x, form, scope), scope);
}

constexpr Form featureFormTable[] = {
    {"(cond-expand (requirement form ...) ...)",
     "Stands for the forms of the first clause whose features are present.", Form::Role::Expression,
     expandCondExpand, rewriteCondExpand},
};

}  // namespace

std::span<const Form> featureForms() { return featureFormTable; }

}  // namespace relata::expand
