#include <map>
#include <unordered_map>

#include "base/text.h"
#include "expand/builtins/builtin_names.h"
#include "expand/scopes/datum_factory.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/spelling.h"
#include "rules/syntactic/advice.h"
#include "rules/written.h"
#include "syntax/walk.h"

namespace relata::rules {
namespace {

/// Each search of the top-level names takes time in proportion to the program.
constexpr std::size_t maxGlobalSearches = 25;
constexpr std::size_t maxLocalsOffered = 100;
constexpr std::size_t maxUsesNoted = 20;
constexpr std::size_t longestPatternSearched = 1000;

class UnboundNames {
 public:
  explicit UnboundNames(Context& context)
      : context_(context), program_(context.program), semanticIndex_(context.semanticIndex) {}

  /// The uses of one name in one top-level form get the same advice. grouping.h joins the forms.
  void check(const core::Reference& reference, const Surroundings& place) {
    if (place.order != order_) reported_.clear();
    order_ = place.order;
    const auto [earlier, isFirst] = reported_.try_emplace(reference.binding, context_.found.size());
    if (!isFirst) return addUse(reference, context_.found[earlier->second]);
    const core::Binding& binding = *reference.binding;
    const std::string name = inBackticks(binding.name.text());
    Diagnostic& diagnostic = context_.report(reference.span, format("{} is not defined", name));
    if (!binding.definitions.empty()) {
      diagnostic.message += " yet; move its definition above this form";
      diagnostic.notes.push_back({binding.definitions.front()->nameSpan, "it is defined here"});
    } else if (reference.generated) {
      diagnostic.message = format("this macro uses {}, which is not defined", name);
    } else {
      advise(reference, place, diagnostic);
    }
  }

 private:
  /// What the place of a misspelt name calls for.
  enum class Sought : std::uint8_t { Term, Goal, Any };

  static void addUse(const core::Reference& reference, Diagnostic& diagnostic) {
    const bool isCopy =
        reference.span.begin <= diagnostic.span.begin ||
        (!diagnostic.notes.empty() && reference.span.begin <= diagnostic.notes.back().span.begin);
    if (isCopy || reference.generated || diagnostic.notes.size() >= maxUsesNoted) return;
    diagnostic.notes.push_back({reference.span, "it is used here too"});
    for (Fix& fix : diagnostic.fixes) {
      if (fix.edits.front().span == diagnostic.span) {
        fix.edits.push_back({reference.span, fix.edits.front().replacement});
      }
    }
  }

  void advise(const core::Reference& reference, const Surroundings& place, Diagnostic& diagnostic) {
    if (const Datum* symbol = symbolInPattern(reference)) {
      diagnostic.message += "; in the pattern it is a symbol, so put a comma before it there";
      diagnostic.notes.push_back({symbol->span, "this needs a comma"});
      diagnostic.fixes.push_back({"Add the comma", {insertBefore(symbol->span, ",")}});
      return;
    }
    if (adviseOnNegation(reference, place, diagnostic)) return;
    const bool isTerm =
        place.goal != nullptr && (place.role == Role::Value || place.role == Role::Template);
    const std::string meant(intendedName(reference.binding->name, place,
                                         isTerm ? Sought::Term
                                         : goalHeadedBy(reference, place) != nullptr
                                             ? Sought::Goal
                                             : Sought::Any));
    if (!meant.empty()) {
      diagnostic.message += format("; did you mean {}?", inBackticks(meant));
      diagnostic.fixes.push_back(
          {format("Change to {}", inBackticks(meant)), {{reference.span, meant}}});
    }
    if (isTerm) {
      adviseOnTerm(reference, place, diagnostic);
    } else if (meant.empty()) {
      const auto* goal = place.goal != nullptr ? place.goal->as<core::Call>() : nullptr;
      const bool startsTerm =
          goal != nullptr && goal->callee != &reference && place.role == Role::Callee;
      diagnostic.message += startsTerm ? "; define it, or quote the list if it is data"
                                       : "; define it, or import the file that does";
    }
  }

  static const core::Call* goalHeadedBy(const core::Expr& name, const Surroundings& place) {
    const auto* goal = place.goal != nullptr ? place.goal->as<core::Call>() : nullptr;
    return goal != nullptr && goal->callee == &name ? goal : nullptr;
  }

  /// Other languages' words for "not" and "differs".
  bool adviseOnNegation(const core::Reference& reference, const Surroundings& place,
                        Diagnostic& diagnostic) const {
    const std::string_view name = reference.binding->name.text();
    if (place.role != Role::Callee) return false;
    if (expand::isAmong(name,
                        "!= !== =!= /= /== =/ =/== \\= \\== =\\= <> not= not== neq neqo dif")) {
      diagnostic.message += "; " + disequalityAdvice(program_.dialect);
      diagnostic.fixes.push_back({"Change to `=/=`", {{reference.span, "=/="}}});
      return true;
    }
    if (!expand::isAmong(name, "noto not-o nego negateo naf nafo \\+")) return false;
    const Datum* negation = writtenAt(*program_.entry, reference.span).parent;
    if (negation == nullptr || negation->items.size() != 2 || !negation->items[1]->isList()) {
      return false;
    }
    diagnostic.message += "; ";
    adviseAgainstNegation(program_, negation->span, diagnostic);
    return true;
  }

  /// The same name without a comma, in the pattern of a clause around `reference`; or null.
  const Datum* symbolInPattern(const core::Reference& reference) const {
    const std::vector<const Datum*> path = dataAround(*program_.entry, reference.span);
    const Datum* found = nullptr;
    for (std::size_t i = 0; i + 2 < path.size(); ++i) {
      if (!isMatcher(headOf(*path[i])) || path[i]->items.size() < 3 ||
          path[i]->items[1] == path[i + 1])
        continue;
      const Datum& pattern = *path[i + 1]->items.front();
      if (pattern.span.text().size() > longestPatternSearched) continue;
      walkDatum(pattern, [&](const Datum& part) {
        if (part.isSymbol() && part.name == reference.binding->name && part.span != reference.span)
          found = &part;
      });
    }
    return found;
  }

  /// A term is a new logic variable, or else a symbol that lacks its quote.
  void adviseOnTerm(const core::Reference& reference, const Surroundings& place,
                    Diagnostic& diagnostic) {
    const std::string name(reference.span.text());
    const bool isTemplate = place.role == Role::Template;
    if (diagnostic.fixes.empty()) {
      diagnostic.message +=
          isTemplate ? "; introduce it with `fresh`, or drop its comma to mean the symbol"
                     : "; quote it to mean the symbol, or introduce it with `fresh`";
    }
    const Fix quote{"Quote it", {{reference.span, "'" + name}}};
    const bool likelySymbol = !isTemplate && semanticIndex_.useCount(*reference.binding) == 1;
    if (likelySymbol) diagnostic.fixes.push_back(quote);
    if (const Datum* last = lastFreshVariable(place)) {
      diagnostic.fixes.push_back({format("Add {} to the enclosing `fresh`", inBackticks(name)),
                                  {insertAfter(last->span, " " + name)}});
    }
    if (!likelySymbol && !isTemplate) diagnostic.fixes.push_back(quote);
  }

  const Datum* lastFreshVariable(const Surroundings& place) const {
    const Local& local = semanticIndex_.locals[place.scope];
    if (place.scope == 0 || local.binder->kind != core::Kind::Fresh || local.binder->generated ||
        local.binding->fromPattern) {
      return nullptr;
    }
    return writtenAt(*program_.entry, local.binding->span).datum;
  }

  std::string_view intendedName(Symbol name, const Surroundings& place, Sought sought) {
    SpellingMatch match(name.text());
    // Of two locals that are as near, one that nothing uses is the likelier.
    for (const bool unusedOnly : {true, false}) {
      std::uint32_t scope = place.scope;
      for (std::size_t seen = 0; scope != 0 && seen < maxLocalsOffered; ++seen) {
        const core::Binding& local = *semanticIndex_.locals[scope].binding;
        const bool callable = local.kind != core::BindingKind::Logic;
        if ((!unusedOnly || semanticIndex_.useCount(local) == 0) &&
            (callable || place.role != Role::Callee)) {
          match.offer(local.name.text());
        }
        scope = semanticIndex_.locals[scope].outer;
      }
    }
    // A short word is near too many names.
    if (name.text().size() >= (sought == Sought::Term ? 5U : 3U)) {
      match.offer(nearestGlobal(name, sought));
    }
    return match.best();
  }

  /// No built-in name is offered for a term: `cat` is a symbol sooner than `car`. Nor is one
  /// of Scheme's procedures offered for a relation.
  std::string_view nearestGlobal(Symbol name, Sought sought) {
    auto& nearest = nearest_[sought];
    if (const auto known = nearest.find(name); known != nearest.end()) return known->second;
    if (nearest.size() >= maxGlobalSearches) return {};
    SpellingMatch match(name.text());
    std::string_view best;
    for (const VisibleName& visible : program_.topLevelNames) {
      if (isUnbound(*visible.binding)) continue;
      // The names come in no order, so a tie goes to the first in the alphabet.
      SpellingMatch rival(name.text());
      const std::string_view text = visible.name.text();
      if (match.offer(text) || (text < best && rival.offer(text) && !rival.offer(best)))
        best = text;
    }
    if (sought != Sought::Term) {
      for (const BuiltinName& builtin : builtinNames(program_.dialect, program_.host)) {
        if (sought == Sought::Goal && builtin.kind == BuiltinName::Kind::Procedure) continue;
        if (match.offer(builtin.name)) best = builtin.name;
      }
    }
    return nearest[name] = best;
  }

  Context& context_;
  const Program& program_;
  const SemanticIndex& semanticIndex_;
  /// For the top-level form at `order_`, each name's place in `Context::found`.
  std::uint32_t order_ = 0;
  std::map<const core::Binding*, std::size_t> reported_;
  std::map<Sought, std::unordered_map<Symbol, std::string_view>> nearest_;
};

void checkUnboundName(Context& context) {
  const Program& program = context.program;
  if (program.hasUnknownNames) return;
  UnboundNames names(context);
  for (const auto& [reference, place] : context.semanticIndex.undefined) {
    // Until a built-in name is redefined, it has its usual meaning.
    const std::string_view name = reference->binding->name.text();
    if (reference->binding->definitions.empty() ||
        findBuiltinName(name, program.dialect, program.host) == nullptr) {
      names.check(*reference, place);
    }
  }
}

}  // namespace

const Rule unboundNameRule = {
    .name = "unbound-name",
    .severity = Severity::Error,
    .summary = "A name that nothing defines.",
    .explanation = R"(
The usual causes are a misspelling, a symbol without its quote, a variable left out of `fresh`, and
a query that stands above the definition it needs. Scheme notices only when the search reaches that
goal. The rule is silent while an import is unresolved or an unknown macro may define the name.

Each name is reported once. When a neighbouring file defines the names, or five procedures are
missing, the file seems to need another, and one diagnostic says so. In a module that is an error.
Any other file may be loaded after what it needs, so it gets a warning, or only information if it
imports nothing at all. The same holds for a file that a makefile or a script names, and for one
that imports nothing and stands beside a miniKanren.

The fixes, all unsafe, use the nearest name in scope, quote the symbol, or add the variable to the
enclosing `fresh`.
)",
    .bad = R"(
(defrel (teao drink) (== drink 'tea))

(run* (q) (taeo q))
)",
    .good = R"(
(defrel (teao drink) (== drink 'tea))

(run* (q) (teao q))
)",
    .check = checkUnboundName,
};

}  // namespace relata::rules
