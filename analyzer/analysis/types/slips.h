#pragma once

#include <vector>

#include "analysis/summaries/summaries.h"
#include "analysis/types/checking.h"
#include "analysis/types/declared.h"
#include "analysis/types/slip.h"

namespace relata::analysis::types {

/// What is wrong with the terms of a program, in any of the user's files. The rules put it into
/// words. One fault is here once.
struct TypeFindings {
  TypeFindings(const Program& program, const Summaries& summaries, Budget& budget, Memo* memo);
  TypeFindings(const TypeFindings&) = delete;
  TypeFindings& operator=(const TypeFindings&) = delete;

  Patterns patterns;
  Declared declared;
  std::vector<Mismatch> mismatches;
  std::vector<MissingCases> missing;
  /// Inferred types never clash, so these are found as outliers, without the declarations.
  std::vector<Slip> slips;
};

}  // namespace relata::analysis::types
