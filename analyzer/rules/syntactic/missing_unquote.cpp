#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "base/text.h"
#include "rules/list.h"
#include "rules/semantic_index.h"
#include "rules/written.h"

namespace relata::rules {
namespace {

/// A variable used more often than this has not lost a use that anyone could tell.
constexpr std::uint32_t maxUsesWeighed = 100;

/// How the file's backquoted lists and patterns use a symbol.
struct SymbolCount {
  std::int32_t anywhere = 0;
  /// At the head of a list, with no variable of its name in scope.
  std::int32_t asTags = 0;
};

bool bindsNames(std::string_view head) {
  return head == "lambda" || head == "λ" || head == "let" || head == "letrec" || head == "let*" ||
         head == "fresh" || head == "define" || head == "quote";
}

/// Weighs whether a symbol that is spelled like a variable in scope was meant as that variable.
/// It often was not: tags, labels and the names in quoted programs are spelled like variables too.
class LostCommas {
 public:
  explicit LostCommas(Context& context) : context_(context), semanticIndex_(context.semanticIndex) {
    for (const QuotedName& name : semanticIndex_.quotedNames) {
      const auto* constant = name.whole->as<core::Constant>();
      if (name.quoting == core::Quoting::Quote && constant != nullptr &&
          constant->datum == name.symbol)
        quotedAlone_.insert(name.binding);
    }
    for (const QuotedName& name : semanticIndex_.quotedNames) ++copies_[{name.whole, name.binding}];
  }

  void check(const QuotedName& name) {
    const core::Binding& variable = *name.binding;
    if (variable.kind == core::BindingKind::Local || name.symbol->mark != 0 ||
        semanticIndex_.useCount(variable) > maxUsesWeighed ||
        copies_[{name.whole, &variable}] > 1) {
      return;
    }
    path_ = dataAround(*context_.program.entry, name.symbol->span);
    if (path_.size() < 2 || path_.back()->span != name.symbol->span) return;
    if (!isRelational(name)) return;
    if (name.quoting == core::Quoting::Quote) return checkQuotedList(name);
    if (isQuotedAgain(name) || isInCallOfWrongArity(name) || !wasMeantAsVariable(name)) return;
    const std::string text(name.symbol->span.text());
    Diagnostic& diagnostic = context_.report(
        name.symbol->span, format("{} is a symbol here, not the variable of that name; write {}",
                                  inBackticks(text), inBackticks("," + text)));
    if (semanticIndex_.useCount(variable) != 0 && (name.place.tested || !isStranded(name))) {
      diagnostic.severity = Severity::Hint;
    }
    diagnostic.notes.push_back({variable.span, "the variable is bound here"});
    diagnostic.fixes.push_back({"Add the comma", {insertBefore(name.symbol->span, ",")}});
  }

 private:
  const Datum& parent() const { return *path_[path_.size() - 2]; }

  /// Scheme code that builds programs names its parameters after their parts all the time.
  bool isRelational(const QuotedName& name) const {
    return name.place.goal != nullptr || name.binding->kind == core::BindingKind::Logic ||
           (name.place.owner != nullptr &&
            semanticIndex_.values.resultOf(semanticIndex_.values.of(*name.place.owner))
                .is(KnownValue::Sort::Goal));
  }

  /// Under a quote mark of its own, or an inner backquote.
  bool isQuotedAgain(const QuotedName& name) const {
    int level = name.quoting == core::Quoting::Pattern ? 1 : 0;
    for (const Datum* datum : path_) {
      if (isPrefixed(*datum, "quasiquote")) ++level;
      if (isPrefixed(*datum, "unquote") || isPrefixed(*datum, "unquote-splicing")) --level;
    }
    const bool isAlone =
        parent().startsWith("quasiquote") && semanticIndex_.useCount(*name.binding) == 0;
    return level != 1 || (parent().abbreviated && !isAlone);
  }

  bool wasMeantAsVariable(const QuotedName& name) {
    const core::Binding& variable = *name.binding;
    const Datum& list = parent();
    const SymbolCount count = countOf(variable.name);
    const bool isVocabulary = count.anywhere > 1;
    if ((isInProgram(name) && isVocabulary) || quotedAlone_.contains(&variable)) return false;
    const bool isHead = list.items.front() == path_.back() && !isListOfPatterns(name);
    const bool isPair = list.tail != nullptr && list.items.size() == 1;
    if (isHead && !isPair && count.asTags > 0) return false;
    if (semanticIndex_.useCount(variable) == 0) return true;
    if (isLabel(name, isHead)) return false;
    if (list.tail == path_.back()) return true;
    if (name.whole->kind == core::Kind::Constant && name.place.goal != nullptr &&
        name.place.owner != nullptr && name.place.owner->kind == core::Kind::Run) {
      // A query's sample data, such as `(a c o r n)`, may have any letter in it.
      return isStranded(name) && list.items.size() <= 3 &&
             !semanticIndex_.isUsedIn(variable, name.place.goal->span);
    }
    const bool mayBeTag = isHead && !isPair && list.items.size() > 1;
    if (mayBeTag && variable.kind != core::BindingKind::Logic) return false;
    if (isStranded(name) && (!isHead || count.asTags == 0)) return true;
    return !isVocabulary && !mayBeTag;
  }

  /// Whether, without this use, nothing ties the variable to anything.
  bool isStranded(const QuotedName& name) const {
    const core::Binding& variable = *name.binding;
    if (semanticIndex_.localOf(variable)->binder->kind == core::Kind::Fresh) {
      return semanticIndex_.useCount(variable) == 1;
    }
    return name.place.clause != nullptr &&
           !semanticIndex_.isUsedIn(variable, name.place.clause->span);
  }

  /// A misplaced parenthesis puts an argument inside the list before it.
  bool isInCallOfWrongArity(const QuotedName& name) const {
    const auto* call = name.place.goal != nullptr ? name.place.goal->as<core::Call>() : nullptr;
    return call != nullptr &&
           !semanticIndex_.valueAt(*call->callee, name.place).accepts(call->arguments.size());
  }

  bool isListOfPatterns(const QuotedName& name) const {
    return name.quoting == core::Quoting::Pattern && name.whole->generated &&
           name.whole->span == parent().span;
  }

  /// As in `(var ,var)`, `(x . ,x)`, `(from ,from to ,to)` and `(== num `(num ,n))`.
  bool isLabel(const QuotedName& name, bool isHead) const {
    const Datum& list = parent();
    if (isHead) {
      const bool isOwnTag = list.tail == nullptr && name.place.goal != nullptr &&
                            !name.place.goal->generated &&
                            name.binding->kind == core::BindingKind::Parameter;
      return semanticIndex_.isUsedIn(*name.binding, isOwnTag ? name.place.goal->span : list.span);
    }
    const Span after{list.span.file, name.symbol->span.end, list.span.end};
    return name.quoting != core::Quoting::Pattern && semanticIndex_.isUsedIn(*name.binding, after);
  }

  bool isInProgram(const QuotedName& name) const {
    return std::any_of(path_.begin(), path_.end(), [&](const Datum* datum) {
      return name.whole->span.contains(datum->span) && bindsNames(headOf(*datum));
    });
  }

  SymbolCount countOf(Symbol name) {
    if (counts_.empty()) {
      for (const QuotedName& each : semanticIndex_.quotedNames) inScope_.insert(each.symbol);
      for (const auto& site : semanticIndex_.quotations) countIn(*site.node, false);
    }
    return counts_[name];
  }

  void countIn(const core::Expr& expr, bool isHead) {
    if (const auto* constant = expr.as<core::Constant>()) {
      if (constant->quoting != core::Quoting::Quote && constant->datum != nullptr) {
        countIn(*constant->datum, isHead);
      }
    } else if (const auto* list = expr.as<core::List>()) {
      for (const core::Expr* item : list->items) countIn(*item, item == list->items.front());
      if (list->tail != nullptr) countIn(*list->tail, false);
    }
  }

  void countIn(const Datum& datum, bool isHead) {
    if (datum.isSymbol()) {
      SymbolCount& count = counts_[datum.name];
      ++count.anywhere;
      count.asTags += isHead && !inScope_.contains(&datum) ? 1 : 0;
    }
    for (const Datum* item : datum.items) countIn(*item, item == datum.items.front());
    if (datum.tail != nullptr) countIn(*datum.tail, false);
  }

  /// `'(a . d)`, when each of its symbols is a variable and one has no use. What may be a query's
  /// sample data must leave them all without one.
  void checkQuotedList(const QuotedName& name) {
    const Datum& list = parent();
    if (path_.size() < 3 || list.abbreviated || list.items.front() != path_.back()) return;
    const Datum& quote = *path_[path_.size() - 3];
    if (!quote.abbreviated || !quote.startsWith("quote")) return;
    std::vector<const Datum*> parts(list.items.begin(), list.items.end());
    if (list.tail != nullptr) parts.push_back(list.tail);
    Fix fix{"Use a backquote and commas",
            {{{quote.span.file, quote.span.begin, quote.span.begin + 1}, "`"}}};
    std::size_t unused = 0;
    for (const Datum* part : parts) {
      const core::Binding* variable =
          part->isSymbol() ? semanticIndex_.lookUp(part->name, name.place.scope) : nullptr;
      if (variable == nullptr || variable->kind == core::BindingKind::Local) return;
      unused += semanticIndex_.useCount(*variable) == 0 ? 1 : 0;
      fix.edits.push_back(insertBefore(part->span, ","));
    }
    const bool mayBeSample = list.tail == nullptr && name.place.owner != nullptr &&
                             name.place.owner->kind == core::Kind::Run;
    if (unused < (mayBeSample ? parts.size() : 1)) return;
    context_
        .report(quote.span, format("{} holds symbols, not the variables of those names; write it "
                                   "with a backquote and commas",
                                   inBackticks(quote.span)))
        .fixes.push_back(std::move(fix));
  }

  Context& context_;
  const SemanticIndex& semanticIndex_;
  /// How often each quotation has each name as a symbol.
  std::map<std::pair<const core::Expr*, const core::Binding*>, std::uint32_t> copies_;
  std::unordered_map<Symbol, SymbolCount> counts_;
  std::unordered_set<const Datum*> inScope_;
  /// The variables in whose scope `'name` is written, which shows that the symbol is meant too.
  std::unordered_set<const core::Binding*> quotedAlone_;
  /// The data around the symbol that is being weighed.
  std::vector<const Datum*> path_;
};

void checkMissingUnquote(Context& context) {
  LostCommas commas(context);
  for (const QuotedName& name : context.semanticIndex.quotedNames) commas.check(name);
}

}  // namespace

const Rule missingUnquoteRule = {
    .name = "missing-unquote",
    .severity = Severity::Warning,
    .summary = "A variable's name without its comma in a backquoted list.",
    .explanation = R"(
Without its comma the name is a symbol, and the variable is left unconstrained. Scheme says nothing,
and the relation fails or gives strange answers.

Symbols are often spelled like variables on purpose, so the rule is silent for a label, as in
`(var ,var)`, for a tag that the file uses elsewhere, and for the names in a quoted program. Where
other goals of the clause do tie the variable down, the lost comma is a guess, and gets a hint.

The unsafe fix adds the comma.
)",
    .bad = R"(
(defrel (secondo items item)
  (fresh (head rest)
    (== items `(,head item . ,rest))))
)",
    .good = R"(
(defrel (secondo items item)
  (fresh (head rest)
    (== items `(,head ,item . ,rest))))
)",
    .check = checkMissingUnquote,
    .changesMeaning = true,
};

}  // namespace relata::rules
