#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "meaning/writer.h"
#include "solver/unfolding/unfolder.h"

namespace relata::solver {

/// Writes the terms and goals of the store's current branch as miniKanren. Each unbound variable
/// gets a name that no other has, and that hides no global. No collection may fall in its life.
class GoalWriter {
 public:
  /// Past `mostBytes`, the rest of a term is left out.
  GoalWriter(Unfolder& unfolder, std::size_t mostBytes);

  /// An expression for a term, with bound variables replaced.
  std::string term(Value value);
  /// One goal, or several with spaces between. Scheme code stands as it was written, in a `let`
  /// of the local names that it uses.
  std::string goal(Task task);
  /// The constraints on the variables that have a name so far, and on those that these lead to.
  std::vector<std::string> constraints();
  /// The name of a variable, whether or not it is bound.
  const std::string& nameOf(Value variable);
  /// In the order of their first use.
  const std::vector<std::string>& names() const { return names_; }

  /// A goal on one line, as its author wrote it.
  std::string quote(Task task);
  /// What the local names in a goal stand for, such as "`x` is 1, `y` is unbound"; may be empty.
  std::string values(Task task);

 private:
  using Local = std::pair<const core::Binding*, Value>;

  meaning::TermView<Value> viewOf(Value value);
  std::string code(Value object);
  const core::Lambda* relationWithBody(const core::Expr& body) const;
  std::string callOf(const core::Lambda& relation, const std::vector<Local>& locals);
  Value valueOf(const Local& local) const;
  std::string enclosed(const core::Expr& source, const std::vector<Local>& locals);
  std::vector<Local> localsOf(const core::Expr& source, Task task);
  std::string applied(std::string_view head, Task task, std::size_t first, std::size_t count);
  std::string test(Task task);
  bool isGlobal(const std::string& name) const;

  Unfolder& unfolder_;
  Runtime& runtime_;
  std::size_t mostBytes_;
  std::vector<Value> variables_;
  std::vector<std::string> names_;
  std::unordered_map<std::uint64_t, std::size_t> indexOfAge_;
  meaning::VariableNamer namer_;
  /// The procedures and goals that are being written, and whether each has referred to itself.
  std::unordered_map<const void*, bool> openCode_;
};

}  // namespace relata::solver
