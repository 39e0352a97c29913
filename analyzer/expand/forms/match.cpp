#include <algorithm>
#include <optional>
#include <vector>

#include "base/text.h"
#include "expand/forms/expander.h"
#include "expand/forms/quoting.h"

namespace relata::expand {
namespace {

/// How a pattern is read.
enum class PatternSyntax : std::uint8_t { Racket, Quasi, Pmatch };

/// A pattern as the tests that a value must pass, and then the parts of it that get names.
struct CompiledPattern {
  std::vector<const Datum*> tests;
  std::vector<const Datum*> names;
  std::vector<const Datum*> parts;
};

/// 0 for `...`, and k for `..k`; nothing for any other datum.
std::optional<std::size_t> leastRepetitions(const Datum& datum) {
  const std::string_view name = datum.isSymbol() ? datum.name.text() : "";
  if (name == "..." || name == "___") return 0;
  const bool isCounted = name.size() == 3 && (name.starts_with("..") || name.starts_with("__")) &&
                         name[2] >= '0' && name[2] <= '9';
  return isCounted ? std::optional<std::size_t>(name[2] - '0') : std::nullopt;
}

class PatternCompiler {
 public:
  PatternCompiler(Expander& expander, Builder& build, Scope& scope)
      : x_(expander), build_(build), scope_(scope) {}

  /// `value` is an expression without effects, which may be evaluated many times.
  void compile(const Datum& pattern, PatternSyntax syntax, const Datum* value,
               CompiledPattern& out) {
    const Expander::Deeper deeper(x_, 1);
    if (syntax == PatternSyntax::Racket) return compileRacket(pattern, value, out);
    if (isTagged(pattern, "unquote")) return compileRacket(*pattern.items[1], value, out);
    if (syntax == PatternSyntax::Pmatch && pattern.isSymbol() &&
        isAmong(pattern.name.text(), "_ __ ?")) {
      return;
    }
    if (syntax == PatternSyntax::Quasi && pattern.kind == DatumKind::Vector) {
      return compileVector(pattern.items, syntax, value, out);
    }
    if (!pattern.isList()) return compileLiteral(pattern, value, out);
    const Datum& list = withUnquotedTail(x_.data(), pattern);
    compileSequence(list.items, list.tail, syntax, value, out);
  }

 private:
  void compileLiteral(const Datum& datum, const Datum* value, CompiledPattern& out) {
    out.tests.push_back(build_({"equal?", value, build_({"quote", &datum})}));
  }

  void compileName(const Datum& name, const Datum* value, CompiledPattern& out) {
    x_.data().spend(out.names.size() / 64);
    for (std::size_t index = 0; index < out.names.size(); ++index) {
      if (!sameIdentifier(*out.names[index], name)) continue;
      return out.tests.push_back(build_({"equal?", out.parts[index], value}));
    }
    out.names.push_back(&name);
    out.parts.push_back(value);
  }

  void compileRacket(const Datum& pattern, const Datum* value, CompiledPattern& out) {
    constexpr PatternSyntax racket = PatternSyntax::Racket;
    if (pattern.isSymbol("_")) return;
    if (pattern.isSymbol()) return compileName(pattern, value, out);
    if (pattern.items.empty()) return compileLiteral(pattern, value, out);
    std::string_view head = headOf(pattern);
    const Items rest = pattern.items.subspan(1);
    if (x_.matchesBareLists) {
      if (pattern.kind == DatumKind::Vector)
        return compileVector(pattern.items, racket, value, out);
      if (isAmong(head, "$ set! get!")) unsupported("the pattern " + shown(pattern));
      if (!isAmong(head, "quote quasiquote and or not ? =")) {
        return compileSequence(pattern.items, pattern.tail, racket, value, out);
      }
      if (head == "=") head = "app";
    }
    const auto compileAll = [&](Items patterns, const Datum* subject) {
      for (const Datum* each : patterns) compile(*each, racket, subject, out);
    };
    if (pattern.kind == DatumKind::Vector) return compileVector(pattern.items, racket, value, out);
    if (head.empty() || pattern.tail != nullptr) unsupported("the pattern " + shown(pattern));
    if (isTagged(pattern, "var") && !recordNamed(*pattern.items[0])) {
      return compileName(*rest[0], value, out);
    }
    if (head == "struct" && rest.size() == 2) {
      return compileRecord(*rest[0], rest[1]->items, value, out);
    }
    if (head == "==" && rest.size() == 2 && !recordNamed(*pattern.items[0])) {
      return out.tests.push_back(build_({rest[1], rest[0], value}));
    }
    if (isTagged(pattern, "quote")) return compileLiteral(*rest[0], value, out);
    if (isTagged(pattern, "quasiquote")) return compile(*rest[0], PatternSyntax::Quasi, value, out);
    if (isTagged(pattern, "==")) return out.tests.push_back(build_({"equal?", rest[0], value}));
    if (head == "list") return compileSequence(rest, nullptr, racket, value, out);
    if (head == "and") return compileAll(rest, value);
    if (head == "or" || head == "not") return compileAlternatives(rest, head == "not", value, out);
    if (head == "vector") return compileVector(rest, racket, value, out);
    if (isTagged(pattern, "box")) {
      out.tests.push_back(build_({"box?", value}));
      return compileAll(rest, build_({"unbox", value}));
    }
    if (rest.empty() || !isAmong(head, "cons list* list-rest ? app")) {
      return compileRecord(*pattern.items[0], rest, value, out);
    }
    if (head == "app") return compileAll(rest.subspan(1), build_({rest[0], value}));
    if (head == "?") {
      out.tests.push_back(build_({rest[0], value}));
      return compileAll(rest.subspan(1), value);
    }
    compileSequence(rest.first(rest.size() - 1), rest.back(), racket, value, out);
  }

  void compileVector(Items items, PatternSyntax syntax, const Datum* value, CompiledPattern& out) {
    out.tests.push_back(build_({"vector?", value}));
    compileSequence(items, nullptr, syntax, build_({"vector->list", value}), out);
  }

  std::optional<RecordShape> recordNamed(const Datum& name) {
    return x_.records.find(x_.names(), x_.data(), name, scope_);
  }

  void compileRecord(const Datum& name, Items fields, const Datum* value, CompiledPattern& out) {
    const std::optional<RecordShape> shape = recordNamed(name);
    if (!shape) unsupported(format("the {} pattern of `match`", shown(name)));
    out.tests.push_back(build_({"%record?", value, shape->type}));
    for (std::size_t index = 0; index < fields.size(); ++index) {
      compile(*fields[index], PatternSyntax::Racket,
              build_({"%record-ref", value, shape->type, build_.integer(index)}), out);
    }
  }

  void compileAlternatives(Items patterns, bool negated, const Datum* value, CompiledPattern& out) {
    std::vector<CompiledPattern> choices(patterns.size());
    std::vector<const Datum*> tests;
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      compile(*patterns[index], PatternSyntax::Racket, value, choices[index]);
      tests.push_back(build_({"and", choices[index].tests}));
    }
    const Datum* any = build_({"or", tests});
    out.tests.push_back(negated ? build_({"not", any}) : any);
    if (negated || choices.empty()) return;
    for (const Datum* name : choices[0].names) {
      std::vector<const Datum*> clauses;
      for (std::size_t index = 0; index < choices.size(); ++index) {
        const CompiledPattern& choice = choices[index];
        const auto found = std::ranges::find_if(
            choice.names, [&](const Datum* each) { return sameIdentifier(*each, *name); });
        if (found == choice.names.end()) unsupported("an `or` pattern that binds unequal names");
        clauses.push_back(build_({tests[index], choice.parts[found - choice.names.begin()]}));
      }
      compileName(*name, build_({"cond", clauses}), out);
    }
  }

  void compileSequence(Items items, const Datum* tail, PatternSyntax syntax, const Datum* value,
                       CompiledPattern& out) {
    for (std::size_t index = 0; index < items.size(); ++index) {
      const Datum& item = *items[index];
      if (syntax == PatternSyntax::Quasi && isTagged(item, "unquote-splicing")) {
        const Datum& spliced = *item.items[1];
        if (index + 1 == items.size() && tail == nullptr) return compileRacket(spliced, value, out);
        if (!spliced.startsWith("list")) unsupported("`,@` amid a pattern");
        std::vector<const Datum*> joined;
        for (const Datum* part : spliced.items.subspan(1)) {
          joined.push_back(leastRepetitions(*part) ? part : build_({"unquote", part}));
        }
        joined.insert(joined.end(), items.begin() + static_cast<std::ptrdiff_t>(index) + 1,
                      items.end());
        return compileSequence(joined, tail, syntax, value, out);
      }
      const auto least =
          index + 1 < items.size() ? leastRepetitions(*items[index + 1]) : std::nullopt;
      if (syntax != PatternSyntax::Pmatch && least) {
        if (tail != nullptr) unsupported("`...` in a dotted pattern");
        const std::size_t later = items.size() - index - 2;
        value = compileRepetition(item, syntax, *least, later, value, out);
        ++index;
        continue;
      }
      out.tests.push_back(build_({"pair?", value}));
      compile(item, syntax, build_({"car", value}), out);
      value = build_({"cdr", value});
    }
    if (tail != nullptr) return compile(*tail, syntax, value, out);
    out.tests.push_back(build_({"null?", value}));
  }

  /// Matches all but the `later` last items of a list, and gives the expression for those.
  const Datum* compileRepetition(const Datum& item, PatternSyntax syntax, std::size_t least,
                                 std::size_t later, const Datum* value, CompiledPattern& out) {
    const Datum* count = build_({"-", build_({"length", value}), build_.integer(later)});
    out.tests.push_back(build_({"list?", value}));
    out.tests.push_back(build_({">=", count, build_.integer(least)}));
    const Datum* repeated = later == 0 ? value : build_({"list-head", value, count});
    const Datum* element = build_.temporary();
    const auto over = [&](const char* traversal, const Datum* body) {
      return build_({traversal, build_({"lambda", build_({element}), body}), repeated});
    };
    CompiledPattern each;
    compile(item, syntax, element, each);
    if (!each.tests.empty()) out.tests.push_back(over("andmap", build_({"and", each.tests})));
    for (std::size_t index = 0; index < each.names.size(); ++index) {
      const Datum* part = each.parts[index];
      compileName(*each.names[index], part == element ? repeated : over("map", part), out);
    }
    return build_({"list-tail", value, count});
  }

  Expander& x_;
  Builder& build_;
  Scope& scope_;
};

/// Gives `cond` clauses for the clauses of a `match` or `pmatch` of `value`.
std::vector<const Datum*> matchClausesOf(Expander& x, Builder& build, const Datum& form,
                                         Items clauses, const Datum* value, PatternSyntax syntax,
                                         Scope& scope) {
  const Expander::Deeper deeper(x, 1);
  std::vector<const Datum*> lines;
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    const Datum& clause = x.data().flattened(*clauses[index]);
    if (!clause.isProperList() || clause.items.size() < 2) {
      unsupported(format("this use of `{}`", headOf(form)));
    }
    const Datum* pattern = clause.items[0];
    if (syntax == PatternSyntax::Pmatch && isTagged(*pattern, "quasiquote")) {
      pattern = pattern->items[1];
    }
    CompiledPattern compiled;
    if (!pattern->isSymbol("else")) {
      PatternCompiler(x, build, scope).compile(*pattern, syntax, value, compiled);
    }
    std::vector<const Datum*> pairs;
    pairs.reserve(compiled.names.size());
    for (std::size_t part = 0; part < compiled.names.size(); ++part) {
      pairs.push_back(build({compiled.names[part], compiled.parts[part]}));
    }
    const Datum* test = build({"and", compiled.tests});
    const Datum& first = *clause.items[1];
    const bool mayGiveUp = isTagged(first, "=>") && clause.items.size() > 2;
    const bool hasWhen = first.kind == DatumKind::Keyword && clause.items.size() > 3;
    if (!hasWhen && !mayGiveUp && !(first.startsWith("guard") && clause.items.size() > 2)) {
      lines.push_back(build({test, build({"let", build({pairs}), clause.items.subspan(1)})}));
      continue;
    }
    const Datum* guard = hasWhen     ? clause.items[2]
                         : mayGiveUp ? build.boolean(true)
                                     : build({"and", first.items.subspan(1)});
    const Datum* body = build({"let", build({}), clause.items.subspan(hasWhen ? 3 : 2)});
    const Datum* next = build.temporary();
    if (mayGiveUp) pairs.push_back(build({first.items[1], next}));
    const Datum* others = build(
        {"cond", matchClausesOf(x, build, form, clauses.subspan(index + 1), value, syntax, scope)});
    const Datum* guarded =
        build({"let", build({pairs}), build({"if", guard, body, build({next})})});
    lines.push_back(
        build({"else", build({"let", build({build({next, build({"lambda", build({}), others})})}),
                              build({"if", test, guarded, build({next})})})}));
    return lines;
  }
  lines.push_back(build({"else", build({"%no-match", build({"quote", form.items[0]}), value})}));
  return lines;
}

template <PatternSyntax Syntax>
const Datum& rewriteMatch(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 1);
  Items clauses = form.items.subspan(2);
  const bool isLabelled =
      Syntax == PatternSyntax::Pmatch && !clauses.empty() && !clauses[0]->isList();
  if (isLabelled) clauses = clauses.subspan(1);
  Builder build = x.builder(form);
  const Datum* value = build.temporary();
  return *build({"let", build({build({value, form.items[1]})}),
                 build({"cond", matchClausesOf(x, build, form, clauses, value, Syntax, scope)})});
}

const Datum& rewriteMatchDefine(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 2, 2);
  Builder build = x.builder(form);
  const Datum* value = build.temporary();
  CompiledPattern compiled;
  PatternCompiler(x, build, scope).compile(*form.items[1], PatternSyntax::Racket, value, compiled);
  const Datum* parts =
      build({"if", build({"and", compiled.tests}), build({"vector", compiled.parts}),
             build({"%no-match", build({"quote", form.items[0]}), value})});
  std::vector<const Datum*> definitions = {
      build({"define", "parts", build({"let", build({build({value, form.items[2]})}), parts})})};
  for (std::size_t index = 0; index < compiled.names.size(); ++index) {
    definitions.push_back(build(
        {"define", compiled.names[index], build({"vector-ref", "parts", build.integer(index)})}));
  }
  return *build({"begin", definitions});
}

constexpr Form matchFormTable[] = {
    {"(match-define pattern value)", "Defines the names in a pattern that fits a Scheme value.",
     Form::Role::Definitions, nullptr, rewriteMatchDefine},
    {"(match value (pattern body ...) ...)", "Evaluates the first clause that fits a Scheme value.",
     Form::Role::Rewrite, nullptr, rewriteMatch<PatternSyntax::Racket>},
    {"(pmatch value (pattern (guard test ...) body ...) ...)",
     "Evaluates the first clause that fits a Scheme value; commas mark the variables.",
     Form::Role::Rewrite, nullptr, rewriteMatch<PatternSyntax::Pmatch>},
};

}  // namespace

std::span<const Form> matchForms() { return matchFormTable; }

}  // namespace relata::expand
