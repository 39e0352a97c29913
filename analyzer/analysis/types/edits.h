#pragma once

#include <vector>

#include "analysis/types/slip.h"

/// The small edits that undo a slip in the arrangement of a term.
namespace relata::analysis::types {

/// Each swap, dot and pair of brackets that could be amiss in a written term, or among the terms of
/// a statement. None is made in plain data.
std::vector<Slip> editsOf(const Patterns& patterns, PatternId term);
std::vector<Slip> editsOf(const Patterns& patterns, const Statement& statement);

/// Makes the edit that a slip calls for, for as long as it lives. Those of one program nest.
class TrialEdit {
 public:
  TrialEdit(Patterns& patterns, const Slip& slip);
  ~TrialEdit();
  TrialEdit(const TrialEdit&) = delete;
  TrialEdit& operator=(const TrialEdit&) = delete;

 private:
  std::vector<Pattern>& patterns_;
  Slip::Kind kind_;
  PatternId at_;
  PatternId other_;
  Pattern original_;
};

}  // namespace relata::analysis::types
