#include "expand/forms/keywords.h"

#include <algorithm>
#include <string_view>
#include <vector>

#include "base/text.h"

namespace relata::expand {
namespace {

bool isKeywordDatum(const Datum* datum) { return datum->kind == DatumKind::Keyword; }

bool takesKeywords(Names& names, Meaning& builtin) {
  const Pending* definition = names.definitionOf(builtin);
  return definition != nullptr && mentionsAny(*definition->form, "%positional %keyword");
}

bool isOptionalMarker(const Datum* datum) {
  return datum->kind == DatumKind::Foreign && datum->text == "#!optional";
}

/// Guile's `(a #:optional b #:key c #:rest d)`, and `(a #!optional b)`, as Racket writes them.
const Datum& withoutMarkers(Expander& x, Builder& build, const Datum& formals) {
  std::vector<const Datum*> items;
  const Datum* tail = formals.tail;
  std::string_view section;
  for (const Datum* formal : formals.items) {
    if (isKeywordDatum(formal) || isOptionalMarker(formal)) {
      section = isOptionalMarker(formal) ? "optional" : formal->name.text();
      if (!isAmong(section, "optional key rest")) unsupported("the parameter " + shown(*formal));
    } else if (section == "rest") {
      tail = formal;
    } else if (section.empty()) {
      items.push_back(formal);
    } else {
      const Datum* pair = formal->items.empty() ? build({formal, build.boolean(false)}) : formal;
      Datum keyword = *pair->items[0];
      keyword.kind = DatumKind::Keyword;
      if (section == "key") items.push_back(&x.data().atom(keyword));
      items.push_back(pair);
    }
  }
  const Datum* plain = build.like(formals, items, tail);
  if (!plain->isList()) unsupported("`#:rest` alone");
  return *plain;
}

}  // namespace

const Datum* withKeywordsGathered(Expander& x, const Datum& call, Meaning* callee) {
  const Items arguments = call.items.subspan(1);
  if (std::ranges::none_of(arguments, isKeywordDatum)) return nullptr;
  // The analysis would count the extra argument, so it does not see such a call.
  x.requireEvaluation("a keyword argument");
  const bool isBuiltin =
      callee != nullptr && (callee->bundled || callee->binding->primitive != nullptr);
  const bool isApply = isBuiltin && callee->binding->name == "apply";
  if (isBuiltin && !isApply && !takesKeywords(x.names(), *callee)) {
    unsupported(format("a keyword argument of `{}`", headOf(call)));
  }
  Builder build = x.builder(call);
  std::vector<const Datum*> bindings;
  std::vector<const Datum*> positional;
  std::vector<const Datum*> named;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const bool isNamed = isKeywordDatum(arguments[index]);
    if (isNamed) named.push_back(build({"quote", arguments[index++]}));
    if (index == arguments.size()) unsupported("a keyword without a value");
    const Datum* value = (isNamed ? named : positional).emplace_back(build.temporary());
    bindings.push_back(build({value, arguments[index]}));
  }
  const Datum* gathered = build({"%keywords", named});
  if (isApply && !positional.empty()) {
    positional.back() = build({"append", positional.back(), build({"list", gathered})});
  } else {
    positional.push_back(gathered);
  }
  return build({"let*", build({bindings}), build({call.items[0], positional})});
}

const Datum* keywordLambda(Expander& x, const Datum& written, Items body, const Datum& owner) {
  const Datum& flat = x.data().flattened(written);
  if (std::ranges::none_of(flat.items, isKeywordDatum) &&
      std::ranges::none_of(flat.items, isOptionalMarker)) {
    return nullptr;
  }
  Builder build = x.builder(owner);
  const Datum& formals = x.program().host == Host::Racket ? flat : withoutMarkers(x, build, flat);
  const Datum* given = build.temporary();
  const Datum* left = build.temporary();
  std::vector<const Datum*> required;
  std::vector<const Datum*> keywords;
  std::vector<const Datum*> bindings;
  for (std::size_t index = 0; index < formals.items.size(); ++index) {
    const Datum* keyword = isKeywordDatum(formals.items[index]) ? formals.items[index++] : nullptr;
    if (index == formals.items.size()) unsupported("a keyword without a parameter");
    const Datum& formal = *formals.items[index];
    const bool isOptional = formal.isProperList() && formal.items.size() == 2;
    const Datum* name = isOptional ? formal.items[0] : &formal;
    if (!name->isSymbol()) unsupported(format("the parameter {}", shown(formal)));
    if (keyword != nullptr) {
      keywords.push_back(keyword);
      const Datum* fallback =
          isOptional ? build({"lambda", build({}), formal.items[1]}) : build.boolean(false);
      bindings.push_back(
          build({name, build({"%keyword", given, build({"quote", keyword}), fallback})}));
    } else if (isOptional) {
      const Datum* isGiven = build({"pair?", left});
      bindings.push_back(
          build({name, build({"if", isGiven, build({"car", left}), formal.items[1]})}));
      bindings.push_back(build({left, build({"if", isGiven, build({"cdr", left}), left})}));
    } else {
      required.push_back(name);
    }
  }
  bindings.push_back(formals.tail != nullptr ? build({formals.tail, left})
                                             : build({left, build({"%no-more-arguments", left})}));
  const Datum* others = build({"%positional", given, build({"quote", build({keywords})})});
  return build({"lambda", build.like(formals, required, given),
                build({"let*", build({build({left, others}), bindings}), body})});
}

}  // namespace relata::expand
