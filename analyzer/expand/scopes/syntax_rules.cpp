#include "expand/scopes/syntax_rules.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "base/text.h"
#include "expand/scopes/refusal.h"
#include "syntax/walk.h"

namespace relata::expand {
namespace {

bool isEllipsisOf(const Macro& macro, const Datum& datum) {
  return datum.isSymbol() && datum.name == macro.ellipsis;
}

bool isLiteralOf(const Macro& macro, const Datum& name) {
  return std::ranges::any_of(macro.literals,
                             [&](const Datum* each) { return sameIdentifier(*each, name); });
}

void declareVariables(const Macro& macro, const Datum& pattern, std::size_t depth,
                      PatternVariables& found) {
  if (pattern.isSymbol() && !isLiteralOf(macro, pattern) && !pattern.isSymbol("_") &&
      !isEllipsisOf(macro, pattern)) {
    found.push_back({&pattern, depth});
  }
  const Items items = pattern.items;
  for (std::size_t index = 0; index < items.size(); ++index) {
    const bool repeats = index + 1 < items.size() && isEllipsisOf(macro, *items[index + 1]);
    declareVariables(macro, *items[index], depth + (repeats ? 1 : 0), found);
  }
  if (pattern.tail != nullptr) declareVariables(macro, *pattern.tail, depth, found);
}

class RuleMatcher {
 public:
  RuleMatcher(const Macro& macro, Scope& scope, const Scopes& scopes, DatumFactory& data)
      : macro_(macro), scope_(scope), scopes_(scopes), data_(data) {}

  /// The first `skipped` items of both lists are taken to match.
  bool matchList(const Datum& dotted, const Datum& written, PatternVariables& found,
                 std::size_t skipped = 0) {
    const Datum& pattern = data_.flattened(dotted);
    const Datum& input = data_.flattened(written);
    const auto ellipsis = std::ranges::find_if(
        pattern.items, [&](const Datum* item) { return isEllipsisOf(macro_, *item); });
    const auto at = static_cast<std::size_t>(ellipsis - pattern.items.begin());
    const bool repeats = ellipsis != pattern.items.end() && at > skipped;
    const std::size_t fixed = pattern.items.size() - (repeats ? 2 : 0);
    if (input.items.size() < fixed) return false;
    if (pattern.tail == nullptr &&
        (input.tail != nullptr || (!repeats && input.items.size() != fixed))) {
      return false;
    }
    std::size_t next = skipped;
    for (std::size_t index = skipped; index < pattern.items.size(); ++index) {
      if (repeats && index + 1 == at) {
        const Items repeated = input.items.subspan(next, input.items.size() - fixed);
        if (!matchEach(*pattern.items[index++], repeated, found)) return false;
        next += repeated.size();
      } else if (!match(*pattern.items[index], *input.items[next++], found)) {
        return false;
      }
    }
    return pattern.tail == nullptr || match(*pattern.tail, data_.after(input, next), found);
  }

  bool match(const Datum& pattern, const Datum& input, PatternVariables& found) {
    if (pattern.isSymbol()) {
      if (isLiteralOf(macro_, pattern)) return matchesLiteral(pattern, input);
      if (!pattern.isSymbol("_")) found.push_back({&pattern, 0, {&input}});
      return true;
    }
    // `(item ... . tail)` takes anything that is no pair as its tail.
    if (pattern.tail != nullptr && !input.isList() && pattern.items.size() == 2 &&
        isEllipsisOf(macro_, *pattern.items[1])) {
      return matchEach(*pattern.items[0], {}, found) && match(*pattern.tail, input, found);
    }
    if (pattern.kind != input.kind) return false;
    if (pattern.isList() || pattern.kind == DatumKind::Vector) {
      return matchList(pattern, input, found);
    }
    return sameDatum(pattern, input);
  }

 private:
  bool matchEach(const Datum& pattern, Items inputs, PatternVariables& found) {
    const std::size_t first = found.size();
    declareVariables(macro_, pattern, 1, found);
    data_.spend(inputs.size());
    PatternVariables turn;
    for (const Datum* input : inputs) {
      turn.clear();
      if (!match(pattern, *input, turn) || turn.size() != found.size() - first) return false;
      for (std::size_t index = 0; index < turn.size(); ++index) {
        found[first + index].depth = turn[index].depth + 1;
        found[first + index].capture.turns.push_back(std::move(turn[index].capture));
      }
    }
    return true;
  }

  bool matchesLiteral(const Datum& literal, const Datum& input) const {
    if (!input.isSymbol() || input.name != literal.name) return false;
    const auto localEntry = [&](const Datum& name, Scope& scope) {
      const Scopes::Found found = scopes_.find(name, scope);
      return found.scope->kind == Scope::Kind::Local ? found.entry : nullptr;
    };
    return localEntry(input, scope_) == localEntry(literal, *macro_.scope);
  }

  const Macro& macro_;
  Scope& scope_;
  const Scopes& scopes_;
  DatumFactory& data_;
};

class TemplateFiller {
 public:
  TemplateFiller(const Macro& macro, Renaming& renaming, const PatternVariables& variables,
                 DatumFactory& data)
      : macro_(macro),
        renaming_(renaming),
        use_(renaming.use()),
        variables_(variables),
        data_(data) {}

  const Datum& fill(const Datum& output, bool escaped = false) {
    if (const PatternVariable* variable = variableNamed(output)) {
      if (variable->depth > turns_.size()) {
        malformed(use_, format("the macro's template needs `...` after `{}`", output.name.text()));
      }
      return *captureOf(*variable, turns_.size()).datum;
    }
    if (!output.isList() && output.kind != DatumKind::Vector) {
      Datum renamed = output;
      renamed.mark = renaming_.markFor(output.mark, *macro_.scope);
      return data_.atom(renamed);
    }
    const Items items = output.items;
    if (!escaped && items.size() == 2 && isEllipsisOf(macro_, *items[0])) {
      return fill(*items[1], true);
    }
    std::vector<const Datum*> filled;
    for (std::size_t index = 0; index < items.size();) {
      const Datum& item = *items[index++];
      std::size_t ellipses = 0;
      for (; !escaped && index < items.size() && isEllipsisOf(macro_, *items[index]); ++index) {
        ++ellipses;
      }
      repeat(item, ellipses, escaped, filled);
    }
    const Datum* tail = output.tail != nullptr ? &fill(*output.tail, escaped) : nullptr;
    return data_.compound(output.kind, renaming_.markFor(0, *macro_.scope), filled, tail);
  }

 private:
  void repeat(const Datum& item, std::size_t ellipses, bool escaped,
              std::vector<const Datum*>& filled) {
    if (ellipses == 0) return filled.push_back(&fill(item, escaped));
    std::optional<std::size_t> count;
    countTurns(item, turns_.size() + ellipses, count);
    if (!count) malformed(use_, "in the macro's template, `...` follows nothing that repeats");
    data_.spend(*count);
    for (turns_.push_back(0); turns_.back() < *count; ++turns_.back()) {
      repeat(item, ellipses - 1, escaped, filled);
    }
    turns_.pop_back();
  }

  /// Finds how often the ellipsis that is about to be entered turns. `level` counts all the
  /// ellipses around `output`; a variable of depth n follows the innermost n of them.
  void countTurns(const Datum& output, std::size_t level, std::optional<std::size_t>& count) {
    const PatternVariable* variable = variableNamed(output);
    if (variable != nullptr && variable->depth <= level &&
        level - variable->depth <= turns_.size()) {
      const std::size_t turns = captureOf(*variable, level).turns.size();
      if (count.value_or(turns) != turns) {
        malformed(use_, "the macro repeats two parts together that differ in length here");
      }
      count = turns;
    } else if (variable != nullptr && variable->depth > level) {
      malformed(use_, format("the macro's template needs `...` after `{}`", output.name.text()));
    }
    std::size_t ellipses = 0;
    for (std::size_t index = output.items.size(); index-- > 0;) {
      if (isEllipsisOf(macro_, *output.items[index])) {
        ++ellipses;
      } else {
        countTurns(*output.items[index], level + std::exchange(ellipses, 0), count);
      }
    }
    if (output.tail != nullptr) countTurns(*output.tail, level, count);
  }

  const Capture& captureOf(const PatternVariable& variable, std::size_t level) const {
    const Capture* capture = &variable.capture;
    for (std::size_t index = level - variable.depth; index < turns_.size(); ++index) {
      if (turns_[index] >= capture->turns.size()) unsupported("this nesting of `...`");
      capture = &capture->turns[turns_[index]];
    }
    return *capture;
  }

  const PatternVariable* variableNamed(const Datum& name) {
    if (!name.isSymbol()) return nullptr;
    data_.spend(variables_.size() / 64);
    const auto found = std::ranges::find_if(
        variables_, [&](const PatternVariable& each) { return sameIdentifier(*each.name, name); });
    return found != variables_.end() ? &*found : nullptr;
  }

  const Macro& macro_;
  Renaming& renaming_;
  const Datum& use_;
  const PatternVariables& variables_;
  DatumFactory& data_;
  /// The current turn of each ellipsis around the place in hand, outermost first.
  std::vector<std::size_t> turns_;
};

/// The `(syntax-case stx (literal ...) clause ...)` that is a transformer's whole body, or null.
const Datum* soleSyntaxCase(const Datum& definition) {
  const Datum* procedure = definition.items.back();
  if (!isAmong(headOf(*procedure), "lambda λ")) procedure = &definition;
  if (procedure->items.size() != 3) return nullptr;
  const Datum& body = *procedure->items[2];
  const bool plain =
      headOf(body) == "syntax-case" && body.items.size() >= 3 && body.items[1]->isSymbol();
  return plain ? &body : nullptr;
}

}  // namespace

Macro* readMacro(const Datum& definition, Scope& scope, DatumFactory& data, Arena& scratch) {
  static const Symbol dots("...");
  Macro macro = {.ellipsis = dots, .scope = &scope};
  std::vector<Macro::Rule> rules;
  const Datum& transformer = *definition.items.back();
  if (headOf(definition) == "define-syntax-rule" && definition.items.size() == 3) {
    rules.push_back({definition.items[1], &transformer});
  } else if (headOf(transformer) == "syntax-rules") {
    Items rest = data.flattened(transformer).items.subspan(1);
    if (!rest.empty() && rest[0]->isSymbol()) {
      macro.ellipsis = rest[0]->name;
      rest = rest.subspan(1);
    }
    if (rest.empty() || !rest[0]->isList()) return nullptr;
    macro.literals = rest[0]->items;
    const auto isEllipsis = [&](const Datum* literal) { return isEllipsisOf(macro, *literal); };
    if (std::ranges::any_of(macro.literals, isEllipsis)) macro.ellipsis = {};
    for (const Datum* written : rest.subspan(1)) {
      const Datum* rule = &data.flattened(*written);
      if (rule->items.size() != 2) return nullptr;
      rules.push_back({rule->items[0], rule->items[1]});
    }
  } else if (const Datum* cases = soleSyntaxCase(definition)) {
    macro.literals = cases->items[2]->items;
    for (const Datum* rule : cases->items.subspan(3)) {
      if (rule->items.size() < 2) return nullptr;
      const Datum* output = rule->items.back();
      const bool plain = rule->items.size() == 2 && isTagged(*output, "syntax");
      rules.push_back({rule->items[0], plain ? output->items[1] : output, !plain});
    }
  } else {
    return nullptr;
  }
  const auto isForList = [](const Macro::Rule& rule) {
    return rule.pattern->isList() && !rule.pattern->items.empty();
  };
  if (!std::ranges::all_of(rules, isForList)) return nullptr;
  macro.rules = scratch.copy(rules);
  return scratch.make(macro);
}

std::uint32_t Renaming::markFor(std::uint32_t previous, Scope& scope) {
  for (const std::uint32_t mark : marks_) {
    if (data_->mark(mark).previous == previous && data_->mark(mark).scope == &scope) return mark;
  }
  data_->spend(marks_.size() / 16);
  return marks_.emplace_back(data_->newMark(previous, scope, *use_));
}

Transcription transcribe(const Macro& macro, const Datum& use, Scope& scope, const Scopes& scopes,
                         DatumFactory& data) {
  RuleMatcher matcher(macro, scope, scopes, data);
  PatternVariables variables;
  for (Macro::Rule& rule : macro.rules) {
    data.spend();
    variables.clear();
    if (!matcher.matchList(*rule.pattern, use, variables, 1)) continue;
    if (rule.procedural) return {&rule};
    if (rule.unvisited == rule.output) rule.unvisited = nullptr;
    Renaming renaming(use, data);
    return {&rule, &fillTemplate(macro, *rule.output, variables, renaming, data)};
  }
  return {};
}

PatternVariables variablesOfPattern(const Macro& macro, const Datum& pattern) {
  PatternVariables variables;
  declareVariables(macro, pattern, 0, variables);
  return variables;
}

std::optional<PatternVariables> matchPattern(const Macro& macro, const Datum& pattern,
                                             const Datum& input, Scope& scope, const Scopes& scopes,
                                             DatumFactory& data) {
  PatternVariables variables;
  if (!RuleMatcher(macro, scope, scopes, data).match(pattern, input, variables)) return {};
  return variables;
}

const Datum& fillTemplate(const Macro& macro, const Datum& output,
                          const PatternVariables& variables, Renaming& renaming,
                          DatumFactory& data) {
  return TemplateFiller(macro, renaming, variables, data).fill(output);
}

}  // namespace relata::expand
