#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "meaning/writer.h"
#include "relations/model.h"

namespace relata::relations {

/// Writes the terms and goals of one relation as miniKanren that reads back with the same meaning,
/// in a scope that binds each variable under its name here.
class GoalPrinter {
 public:
  /// Variables are renamed apart from each other, and from the globals that the relation uses.
  explicit GoalPrinter(const Relation& relation);
  /// With a name for each variable.
  GoalPrinter(const Relation& relation, std::vector<std::string> names);

  const std::string& nameOf(VariableId variable) const { return names_[variable]; }
  /// An expression: a name, a literal, or quoted or quasiquoted data.
  std::string term(TermId id);
  /// On one line, except where host code keeps the line breaks that it was written with.
  std::string goal(GoalId id);

  /// False once something was written that a macro made, or that needs a name out of scope.
  bool isFaithful() const { return faithful_; }

 private:
  meaning::TermView<TermId> viewOf(TermId id);
  std::string goals(const Goal& conjunction);
  std::string applied(std::string_view head, const Goal& goal, std::size_t count);
  std::string source(const core::Expr& expr, bool isWholeUse = false);

  const Relation& relation_;
  std::vector<std::string> names_;
  std::unordered_map<const core::Binding*, TermId> meanings_;
  bool faithful_ = true;
  /// The nodes that may yet be written in place of `let` names, which can double at each one.
  std::int64_t room_ = 20'000;
};

}  // namespace relata::relations
