#include "syntax/style.h"

#include <initializer_list>
#include <unordered_map>

#include "language/goals.h"

namespace relata {

std::optional<unsigned> operandsBeforeBody(std::string_view head) {
  static const auto known = [] {
    std::unordered_map<std::string_view, unsigned> table;
    const auto add = [&](unsigned operands, std::initializer_list<std::string_view> heads) {
      for (const std::string_view name : heads) table.emplace(name, operands);
    };
    for (const GoalSyntax& form : goalSyntax) add(form.operandsBeforeBody, {form.name()});
    // clang-format off
    add(0, {"condo", "cond", "begin", "case-lambda", "delay", "match-lambda", "match-lambda*",
            "dynamic-wind", "thunk", "inc", "conj+", "disj+", "import", "export"});
    add(1, {"exists", "eigen", "matche", "matcha", "matchu", "lambdae", "lambdaa", "lambdau",
            "lambda", "λ", "lambdag@", "lambdaf@", "case-inf", "let", "let*", "letrec", "letrec*",
            "fluid-let", "when", "unless", "case", "match", "match*", "pmatch", "guard",
            "parameterize", "for", "for*", "library", "module+", "struct", "syntax-rules", "test",
            "begin0", "match-let", "match-let*", "class", "syntax-parse", "defmatche", "defmacro",
            "define", "record-case"});
    add(2, {"do", "syntax-case", "module", "module*", "lambda-limited", "receive", "for/fold",
            "for*/fold"});
    // clang-format on
    return table;
  }();
  if (const auto entry = known.find(head); entry != known.end()) return entry->second;
  for (const std::string_view family : {"define-", "define/", "let-", "let*-", "letrec-", "let/",
                                        "with-", "call-with-", "for/", "for*/", "test-"}) {
    if (head.starts_with(family)) return 1;
  }
  // The first edition's `run1`, `run2` and so on.
  const bool countedRun = head.size() > 3 && head.starts_with("run") &&
                          head.find_first_not_of("0123456789", 3) == std::string_view::npos;
  return countedRun ? std::optional(1U) : std::nullopt;
}

}  // namespace relata
