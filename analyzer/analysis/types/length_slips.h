#pragma once

#include <cstddef>
#include <set>
#include <tuple>
#include <vector>

#include "analysis/types/declared.h"
#include "analysis/types/slip.h"
#include "analysis/types/tag_sites.h"

namespace relata::analysis::types {

/// Finds the site whose count of fields, or whose dot, stands alone among those of its tag.
class LengthCheck {
 public:
  using Tag = TagSites::Tag;

  LengthCheck(const TagSites& sites, const Declared& declared);

  /// `tags` are all those of the type.
  void check(Tag tag, const std::vector<Tag>& tags, std::vector<Slip>& slips);

 private:
  bool isDeclared(const TagSite& site) const;
  void checkLengths(Tag tag);
  void checkTail(Tag tag, const std::vector<Tag>& tags);
  bool checkLength(const TagSite& odd, const std::vector<const TagSite*>& usual);
  std::size_t usesInClause(const TagSite& site, std::uint32_t variable) const;
  bool leavesVariableLoose(const TagSite& site) const;
  bool differsByDot(const TagSite& odd, const TagSite& usual) const;

  const TagSites& sites_;
  const Patterns& patterns_;
  /// Each tag, its fields, and whether it has a tail.
  std::set<std::tuple<std::size_t, std::size_t, bool>> declaredShapes_;
  std::vector<Slip> slips_;
};

}  // namespace relata::analysis::types
