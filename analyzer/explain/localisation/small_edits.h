#pragma once

#include <vector>

#include "explain/localisation/suspects.h"

namespace relata::explain {

struct SmallEdit {
  Fix fix;
  /// How often such an edit is the right one for the symptom, up to 1.
  double likelihood = 0;
};

/// The edits of a suspect's own code that mend common slips: a comma, a variable, a constraint, a
/// unification, a recursive call, a goal too many, or the order of goals.
std::vector<SmallEdit> smallEditsOf(const Program& program, const CodeMap& map,
                                    const Suspect& suspect, Symptom symptom);

}  // namespace relata::explain
