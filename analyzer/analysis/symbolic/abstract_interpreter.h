#pragma once

#include <cstdint>
#include <optional>

#include "analysis/symbolic/abstract_store.h"
#include "relations/model.h"

namespace relata::analysis {

using relations::Goal;
using relations::GoalId;
using relations::Relation;
using relations::RelationId;
using relations::TermId;
using relations::VariableId;

/// The parameters that are ground, a bit each. Those past the 64th never count as ground.
using Mode = std::uint64_t;
constexpr bool hasBit(Mode mode, std::size_t index) {
  return index < 64 && (mode >> index & 1U) != 0;
}
constexpr Mode bitOf(std::size_t index) { return index < 64 ? Mode{1} << index : 0; }
constexpr Mode allBits(std::size_t count) { return bitOf(count) - 1; }

/// One use of a relation, whose variables are the cells from `base` on.
struct Frame {
  const Relation* relation = nullptr;
  Ref base = 0;

  const Goal& operator[](GoalId id) const { return relation->goals[id]; }
};

/// A store that runs the atomic goals of relations.
class AbstractInterpreter : public AbstractStore {
 public:
  /// What stands for a host term whose value cannot be worked out.
  enum class HostTerms : std::uint8_t {
    Unknown,  ///< anything, and ground when its operands are: no real answer is lost
    Foreign,  ///< a value that cannot be looked at: every answer is real
    Given,    ///< it and its operands count as defined: what stays free is free in reality
  };

  void reset(std::int64_t fuel, bool allowCycles, HostTerms hostTerms);
  /// Makes a relation's variables, with the parameters of `given` ground.
  Frame enter(const Relation& relation, Mode given = 0);

  Ref build(Frame frame, TermId id);
  /// The terms of a goal, as consecutive cells from the one returned.
  Ref buildAll(Frame frame, const Goal& goal);
  /// Which of `count` consecutive cells were ground at `time`.
  Mode modeOf(Ref first, std::size_t count, std::uint32_t time = none);
  /// Runs a primitive goal.
  bool apply(Frame frame, const Goal& goal);
  /// Whether a guard holds; nothing when that is not known.
  std::optional<bool> decide(Frame frame, const Goal& guard);

  /// Whether a host term has had to be stood in for since the reset.
  bool hasGuessed() const { return guessed_; }

 private:
  Ref buildHost(Frame frame, const relations::Term& host);
  std::optional<std::int64_t> fold(Frame frame, const relations::Term& term);

  HostTerms hostTerms_ = HostTerms::Unknown;
  bool guessed_ = false;
};

}  // namespace relata::analysis
