// The part of Racket's `syntax-parse` that amounts to `syntax-case` with tests.

#include <string_view>
#include <vector>

#include "base/text.h"
#include "expand/forms/syntax_case.h"

namespace relata::expand {
namespace {

/// Takes the annotations out of one pattern, and gathers the tests that they stand for.
class AnnotatedPattern {
 public:
  AnnotatedPattern(Expander& expander, Builder& build, const Macro& setting)
      : x_(expander), build_(build), setting_(setting) {}

  /// `depth` counts the ellipses around `pattern`.
  const Datum* plain(const Datum& pattern, std::size_t depth) {
    x_.data().spend();
    if (pattern.isSymbol()) return plainName(pattern, depth);
    if (pattern.items.empty()) return &pattern;
    if (isTagged(pattern, "~literal") || isTagged(pattern, "~datum")) {
      const Datum* name = build_.temporary();
      const char* maker = pattern.startsWith("~datum") ? "%datum-test" : "%literal-test";
      require(name, depth, build_({maker, build_({"quote-syntax", pattern.items[1]})}));
      return name;
    }
    std::vector<const Datum*> items;
    for (std::size_t index = 0; index < pattern.items.size(); ++index) {
      const Datum* next = index + 1 < pattern.items.size() ? pattern.items[index + 1] : &pattern;
      const bool repeats = next->isSymbol("...") || next->isSymbol("...+");
      items.push_back(plain(*pattern.items[index], depth + (repeats ? 1 : 0)));
      if (!repeats) continue;
      if (next->isSymbol("...+")) requireSome(*items.back(), depth);
      items.push_back(build_.name("..."));
      ++index;
    }
    return build_.like(pattern, items,
                       pattern.tail != nullptr ? plain(*pattern.tail, depth) : nullptr);
  }

  std::vector<const Datum*> tests;

 private:
  const Datum* plainName(const Datum& name, std::size_t depth) {
    const std::string_view text = name.name.text();
    if (text.starts_with('~') || text == "...") unsupported(format("this `{}` in a pattern", text));
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos || colon == 0 || colon + 1 == text.size()) {
      return text == "_" ? build_.temporary() : &name;
    }
    const std::string_view kind = text.substr(colon + 1);
    const Datum* variable =
        text.starts_with("_:") ? build_.temporary() : build_.nameLike(name, text.substr(0, colon));
    require(variable, depth, build_({"%syntax-class", build_({"quote", build_.name(kind)})}));
    return variable;
  }

  void requireSome(const Datum& repeated, std::size_t depth) {
    const PatternVariables variables = variablesOfPattern(setting_, repeated);
    if (variables.empty()) unsupported("`...+` after a constant");
    require(variables[0].name, depth, build_.name("pair?"));
  }

  void require(const Datum* variable, std::size_t depth, const Datum* test) {
    tests.push_back(build_({"%holds-at-depth?", test, build_.integer(depth), variable}));
  }

  Expander& x_;
  Builder& build_;
  const Macro& setting_;
};

/// `rest` is what follows the pattern: directives, then the body.
const Datum* parseClause(Expander& x, Builder& build, const Macro& setting, const Datum& pattern,
                         Items rest);

const Datum* parseDirectives(Expander& x, Builder& build, const Macro& setting, Items rest) {
  const Expander::Deeper deeper(x);
  if (rest.empty() || rest[0]->kind != DatumKind::Keyword)
    return build({"lambda", build({}), rest});
  const std::string_view directive = rest[0]->name.text();
  const std::size_t operands = isAmong(directive, "when do") ? 1 : 2;
  if (!isAmong(directive, "when do with fail-when fail-unless") || rest.size() <= operands) {
    unsupported(format("{} in `syntax-parse`", shown(*rest[0])));
  }
  const Items later = rest.subspan(operands + 1);
  if (directive == "with") {
    return build({"%try-syntax-clause", rest[2], parseClause(x, build, setting, *rest[1], later)});
  }
  const Datum* next = parseDirectives(x, build, setting, later);
  if (directive == "do") return build({"let", build({}), rest[1]->items, next});
  return build({"and", directive == "fail-when" ? build({"not", rest[1]}) : rest[1], next});
}

const Datum* parseClause(Expander& x, Builder& build, const Macro& setting, const Datum& pattern,
                         Items rest) {
  AnnotatedPattern annotated(x, build, setting);
  const Datum* plain = annotated.plain(pattern, 0);
  return syntaxClause(x, build, setting, *plain,
                      *build({"and", annotated.tests, parseDirectives(x, build, setting, rest)}));
}

const Datum& rewriteSyntaxParse(Expander& x, const Datum& form, Scope& scope) {
  Macro setting = patternSettingOf(x, form, scope);
  requireParts(form, 1);
  Items rest = form.items.subspan(2);
  std::vector<const Datum*> literals;
  for (; rest.size() > 1 && rest[0]->kind == DatumKind::Keyword; rest = rest.subspan(2)) {
    if (!isAmong(rest[0]->name.text(), "literals datum-literals")) {
      unsupported(format("{} in `syntax-parse`", shown(*rest[0])));
    }
    for (const Datum* literal : rest[1]->items) {
      if (!literal->isSymbol()) unsupported(format("the literal {}", shown(*literal)));
      literals.push_back(literal);
    }
  }
  setting.literals = x.scratch().copy(literals);
  Builder build = x.builder(form);
  std::vector<const Datum*> clauses;
  for (const Datum* written : rest) {
    const Datum& clause = x.data().flattened(*written);
    if (!clause.isProperList() || clause.items.size() < 2) misshapen(form, &clause);
    clauses.push_back(parseClause(x, build, setting, *clause.items[0], clause.items.subspan(1)));
  }
  return *build({"%syntax-case", form.items[1], clauses});
}

constexpr Form syntaxParseFormTable[] = {
    {"(syntax-parse input (pattern directive ... body ...) ...)",
     "Takes syntax apart, in a macro of Racket.", Form::Role::Rewrite, nullptr, rewriteSyntaxParse},
};

}  // namespace

std::span<const Form> syntaxParseForms() { return syntaxParseFormTable; }

}  // namespace relata::expand
