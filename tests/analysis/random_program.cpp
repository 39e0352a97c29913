#include "analysis/random_program.h"

#include <utility>

#include "base/text.h"

namespace relata::testing_support {

RandomProgram::RandomProgram(std::uint32_t seed, Dialect dialect)
    : random_(seed), dialect_(dialect) {
  definitions_ = format(";; relata: dialect={}\n", nameOf(dialect));
  for (int index = 0; index < relationCount; ++index) definitions_ += relation(index);
}

std::string RandomProgram::relation(int index) {
  Names clauses{clause(index, false)};
  for (int more = below(3); more > 0; --more) clauses.push_back(clause(index, below(4) != 0));
  std::swap(clauses.front(), clauses[below(4) == 0 ? clauses.size() - 1 : 0]);
  const std::string choice = below(12) == 0 ? oneOf({"conda", "condu"}) : "conde";
  return format("(defrel (r{} x0 x1 x2)\n  ({}\n    {}))\n", index, choice,
                join(clauses, "\n    "));
}

std::string RandomProgram::clause(int index, bool recurs) {
  const Names names{"x0", "x1", "x2", "h", "y0", "y1", "y2"};
  Names goals;
  Names arguments;
  for (int i = 0; i < arity; ++i) {
    const int style = below(8);
    if (!recurs) {
      if (style < 5) goals.push_back(format("(== x{} {})", i, style < 3 ? "'()" : term(names, 1)));
    } else if (style < 4) {
      goals.push_back(format("(== x{0} (cons {1} y{0}))", i, oneOf({"h", "h", "'a"})));
      arguments.push_back(format("y{}", i));
    } else {
      arguments.push_back(style < 6 ? format("x{}", i) : term(names, 1));
    }
  }
  if (recurs) {
    if (below(5) == 0) std::swap(arguments[below(arity)], arguments.front());
    const int callee = below(5) == 0 ? below(relationCount) : index;
    goals.push_back(format("(r{} {})", callee, join(arguments, " ")));
  }
  for (int more = below(3); more > 0 || goals.empty(); --more)
    goals.push_back(goal(names, index, 1));
  for (int swaps = below(3); swaps > 0; --swaps) {
    const int count = static_cast<int>(goals.size());
    std::swap(goals[below(count)], goals.back());
  }
  return format("((fresh (h y0 y1 y2) {}))", join(goals, " "));
}

std::string RandomProgram::goal(const Names& names, int callable, int depth) {
  const int kind = below(12);
  const Names terms{oneOf(names), term(names, 1), term(names, 1)};
  if (kind < 4 && callable > 0) return format("(r{} {})", below(callable), join(terms, " "));
  if (kind == 4 && depth > 0) {
    const Names inner{goal(names, callable, 0), goal(names, callable, 0)};
    return format("(conde ({}) ({}))", inner[0], inner[1]);
  }
  if (dialect_ == Dialect::Faster) {
    if (kind == 5) return format("(=/= {} {})", terms[0], terms[1]);
    if (kind == 6) return format("({} {})", oneOf({"symbolo", "numbero"}), terms[0]);
    if (kind == 7) return format("(absento {} {})", oneOf({"'a", terms[1]}), terms[0]);
  }
  return format("(== {} {})", terms[0], terms[1]);
}

std::string RandomProgram::term(const Names& names, int depth) {
  const int kind = below(12);
  if (kind < 8 || depth == 0) return kind < 7 ? oneOf(names) : oneOf({"'()", "'a", "'b", "1"});
  const Names parts{term(names, depth - 1), term(names, depth - 1)};
  // The analysis cannot see through `append`.
  if (kind == 8) return format("(append (list {}) {})", parts[0], parts[1]);
  return format("(cons {} {})", parts[0], parts[1]);
}

std::string RandomProgram::data(int length) {
  Names items;
  for (; length > 0; --length) items.push_back(oneOf({"a", "a", "b", "1", "()", "(a)"}));
  return "'(" + join(items, " ") + ")";
}

std::string RandomProgram::call(int relation, analysis::Mode mode) {
  Names arguments;
  for (int i = 0; i < arity; ++i)
    arguments.push_back(analysis::hasBit(mode, i) ? data(below(4)) : format("x{}", i));
  return format("(r{} {})", relation, join(arguments, " "));
}

std::string RandomProgram::goals() {
  const int relation = below(relationCount);
  Names all{call(relation, below(1 << arity))};
  if (below(2) == 0) all.push_back(goal({"x0", "x1", "x2"}, relationCount, 1));
  if (below(2) == 0) std::swap(all.front(), all.back());
  return join(all, " ");
}

}  // namespace relata::testing_support
