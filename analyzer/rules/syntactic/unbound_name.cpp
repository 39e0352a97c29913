#include <map>
#include <unordered_map>

#include "base/text.h"
#include "expand/builtins/builtin_names.h"
#include "rules/semantic_index.h"
#include "rules/spelling.h"
#include "rules/syntactic/list.h"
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

  /// The uses of one name in one top-level form are one fault.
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
    const bool isTerm =
        place.goal != nullptr && (place.role == Role::Value || place.role == Role::Template);
    const std::string meant(intendedName(reference.binding->name, place, isTerm));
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

  std::string_view intendedName(Symbol name, const Surroundings& place, bool isTerm) {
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
    if (name.text().size() >= (isTerm ? 5U : 3U)) match.offer(nearestGlobal(name, isTerm));
    return match.best();
  }

  /// No built-in name is offered for a term: `cat` is a symbol sooner than `car`.
  std::string_view nearestGlobal(Symbol name, bool isTerm) {
    auto& nearest = isTerm ? nearestToTerm_ : nearestToOther_;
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
    if (!isTerm) {
      for (const BuiltinName& builtin : builtinNames(program_.dialect, program_.host)) {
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
  std::unordered_map<Symbol, std::string_view> nearestToTerm_;
  std::unordered_map<Symbol, std::string_view> nearestToOther_;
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
