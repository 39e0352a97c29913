#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "analysis/summaries/summaries.h"

namespace relata::analysis {

/// How one size compares with another. The size of a term is the number of pairs in it.
enum class Change : std::uint8_t { Unknown, NoLarger, Smaller };

/// A call that has succeeded, with its arguments in consecutive cells.
struct MadeCall {
  RelationId callee = 0;
  Ref arguments = 0;
};

/// Compares the sizes of terms, with the help of what each relation promises about its arguments:
/// that of `appendo`, for one, the first two are together no larger than the third.
class Sizes {
 public:
  explicit Sizes(const Summaries& summaries) : summaries_(summaries) {}

  /// What holds of `terms` together and `bound`, whatever their variables become, after `calls`.
  Change compare(AbstractStore& store, std::span<const Ref> terms, Ref bound,
                 std::span<const MadeCall> calls);

 private:
  /// In every answer, the parameters `parts` together compare so with the parameter `whole`.
  struct Promise {
    std::vector<VariableId> parts;
    VariableId whole = 0;
    Change change = Change::Smaller;
  };

  const std::vector<Promise>& promisesOf(RelationId id);
  void infer(std::span<const RelationId> component);
  bool weaken(RelationId id);

  const Summaries& summaries_;
  std::unordered_map<RelationId, std::vector<Promise>> promises_;
  int depth_ = 0;
};

}  // namespace relata::analysis
