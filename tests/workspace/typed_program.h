#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "base/text.h"

namespace relata::testing_support {

/// A working program over a few data types, whose tags come from one small stock, so that types
/// share spellings. lib.scm has a generator of each type, and translations between them. main.scm
/// has queries, which pass terms through generic helpers, and now and then through Scheme.
class TypedProgram {
 public:
  explicit TypedProgram(std::uint32_t seed) : random_(seed) {
    for (std::size_t type = 0; type < typeCount; ++type) types_.push_back(newType(type));
    std::string library(helpers);
    std::string main = "(load \"lib.scm\")\n";
    for (std::size_t type = 0; type < typeCount; ++type) {
      library += generator(type) + translation(type);
      main += query(type) + query(type);
    }
    files = {{"lib.scm", library}, {"main.scm", main}};
  }

  std::map<std::string, std::string> files;

 private:
  static constexpr std::size_t typeCount = 3;
  static constexpr std::string_view helpers = R"((defrel (sameo x y) (== x y))
(defrel (picko x l) (fresh (a d) (== l `(,a . ,d)) (conde ((== a x)) ((picko x d)))))
(define (calling relation x y) (relation x y))
(define (through first second y) (fresh (x) (first x) (second x y)))
)";

  struct Alternative {
    std::string tag;
    std::vector<std::size_t> fields;
  };

  std::size_t below(std::size_t count) { return random_() % count; }

  /// The first alternative is a constant, so every type has a term.
  std::vector<Alternative> newType(std::size_t self) {
    std::vector<std::string> tags{"nil", "leaf", "node", "wrap", "pair"};
    std::vector<Alternative> type;
    for (std::size_t count = 2 + below(2); type.size() < count;) {
      const auto tag = tags.begin() + static_cast<std::ptrdiff_t>(below(tags.size()));
      Alternative alternative{*tag, {}};
      tags.erase(tag);
      for (std::size_t field = type.empty() ? 0 : 1 + below(2); field > 0; --field) {
        alternative.fields.push_back(below(self + 1));
      }
      type.push_back(std::move(alternative));
    }
    return type;
  }

  static std::string pattern(const std::string& tag, const std::vector<std::string>& variables) {
    return variables.empty() ? tag : format("({} ,{})", tag, join(variables, " ,"));
  }

  std::string term(const std::string& tag, const std::vector<std::string>& variables) {
    if (variables.empty()) return "'" + tag;
    return below(3) == 0 ? format("(list '{} {})", tag, join(variables, " "))
                         : "`" + pattern(tag, variables);
  }

  static std::vector<std::string> variablesOf(const Alternative& alternative, char letter) {
    std::vector<std::string> variables;
    while (variables.size() < alternative.fields.size()) {
      variables.push_back(format("{}{}", letter, variables.size()));
    }
    return variables;
  }

  std::string generator(std::size_t type) {
    const bool matches = below(2) == 0;
    std::string clauses;
    for (const Alternative& each : types_[type]) {
      const std::vector<std::string> parts = variablesOf(each, 'x');
      std::string goals;
      for (std::size_t at = 0; at < parts.size(); ++at)
        goals += format(" (is{} {})", each.fields[at], parts[at]);
      clauses += matches ? format("\n    (({}){})", pattern(each.tag, parts), goals)
                         : format("\n    ((fresh ({}) (== t {}){}))", join(parts, " "),
                                  term(each.tag, parts), goals);
    }
    return format(";; A comment.\n(defrel (is{} t)\n  ({}{}))\n", type,
                  matches ? "matche (t)" : "conde", clauses);
  }

  /// Into a copy of the type, in which each tag is spelled as the next one is.
  std::string translation(std::size_t type) {
    const std::vector<Alternative>& all = types_[type];
    std::string clauses;
    for (std::size_t index = 0; index < all.size(); ++index) {
      const std::vector<std::string> from = variablesOf(all[index], 'x');
      const std::vector<std::string> to = variablesOf(all[index], 'y');
      std::string goals = format("(== t {})", term(all[index].tag, from));
      goals += format(" (== out {})", term(all[(index + 1) % all.size()].tag, to));
      for (std::size_t at = 0; at < from.size(); ++at) {
        goals += format(" (turn{} {} {})", all[index].fields[at], from[at], to[at]);
      }
      clauses += format("\n    ((fresh ({} {}) {}))", join(from, " "), join(to, " "), goals);
    }
    return format("(defrel (turn{} t out)\n  (conde{}))\n", type, clauses);
  }

  std::string constant(std::size_t type, int depth) {
    const Alternative& chosen = types_[type][depth == 0 ? 0 : below(types_[type].size())];
    std::string fields;
    for (const std::size_t field : chosen.fields) fields += " " + constant(field, depth - 1);
    return fields.empty() ? chosen.tag : format("({}{})", chosen.tag, fields);
  }

  std::string query(std::size_t type) {
    const std::string one = constant(type, 2);
    const std::string other = constant(type, 2);
    const std::string& tag = types_[type].back().tag;
    const std::vector<std::string> goals{
        format("(turn{} '{} q)", type, one),
        format("(fresh (x) (picko x '({} {})) (turn{} x q))", one, other, type),
        format("(fresh (x) (sameo '{} x) (turn{} x q))", one, type),
        format("(=/= q '{}) (is{} q)", one, type),
        format("(is{0} q) (fresh (x) (turn{0} q x))", type),
        format("(fresh (x y) (appendo '({}) '({}) `(,x ,y)) (turn{} y q))", one, other, type),
        format("(fresh (x) (picko x '({} {})) (absento '{} x) (turn{} x q))", one, other, tag,
               type),
        format("(turn{} (car '({})) q)", type, one),
        format("(is{} q) (project (q) (== #t (and (pair? q) (eq? (car q) '{}))))", type, tag),
        format("(through is{0} turn{0} q)", type),
        format("(calling turn{} '{} q)", type, one),
        format("(fresh (x) (== x '({})) (project (x) (turn{} (car x) q)))", one, type),
        format("(fresh (x) (turn{0} '{1} x) (project (x) (== q (equal? x '{1}))))", type, one),
    };
    constexpr std::size_t withoutScheme = 7;
    return format("(run 4 (q) {})\n", goals[below(below(3) == 0 ? goals.size() : withoutScheme)]);
  }

  std::mt19937 random_;
  std::vector<std::vector<Alternative>> types_;
};

}  // namespace relata::testing_support
