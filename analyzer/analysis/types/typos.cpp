#include "analysis/types/typos.h"

#include <algorithm>
#include <utility>

namespace relata::analysis::types {
namespace {

bool isLetter(char each) { return (each >= 'a' && each <= 'z') || (each >= 'A' && each <= 'Z'); }

/// `car`, `cadr` and the like, which are all one keystroke from each other.
bool isAccessor(std::string_view name) {
  return name.size() > 2 && name.starts_with('c') &&
         name.find_first_not_of("ad", 1) == name.size() - 1 && name.ends_with('r');
}

}  // namespace

Typo typoBetween(std::string_view written, std::string_view meant) {
  if (written.size() > meant.size() + 1 || meant.size() > written.size() + 1) return Typo::None;
  const auto at =
      static_cast<std::size_t>(std::ranges::mismatch(written, meant).in1 - written.begin());
  const std::string_view rest = written.substr(at);
  const std::string_view meantRest = meant.substr(at);
  if (written == meant || meant.size() < 2) return Typo::None;
  Typo typo = Typo::None;
  if (written.size() != meant.size()) {
    const bool isLonger = written.size() > meant.size();
    const std::string_view longer = isLonger ? rest : meantRest;
    if (longer.substr(1) != (isLonger ? meantRest : rest)) return Typo::None;
    // As in `vars` and `nvar`.
    const bool isAffix = longer == "s" || (at == 0 && longer.size() < 5);
    typo = isLonger && at > 0 && written[at - 1] == rest[0] ? Typo::Unmistakable
           : isLetter(longer[0]) && !isAffix && std::max(written.size(), meant.size()) > 2
               ? Typo::Likely
               : Typo::Possible;
  } else if (rest.substr(1) == meantRest.substr(1)) {
    const bool isInWord = meant.size() > 4 && rest.size() > 1 && isLetter(meantRest[0]);
    typo = isInWord ? Typo::Likely : meant.size() > 2 ? Typo::Possible : Typo::None;
  } else if (rest[0] == meantRest[1] && rest[1] == meantRest[0] &&
             rest.substr(2) == meantRest.substr(2)) {
    typo = Typo::Unmistakable;
  }
  const bool isNumbered = written.find_first_of("0123456789", at) == at;
  return (isAccessor(written) && isAccessor(meant)) || isNumbered ? std::min(typo, Typo::Possible)
                                                                  : typo;
}

std::vector<std::string> correctionsOf(std::string_view written) {
  constexpr std::size_t longestName = 40;
  std::vector<std::string> found;
  for (std::size_t i = 1; i < written.size() && written.size() <= longestName; ++i) {
    std::string name(written);
    if (name[i - 1] == name[i]) {
      name.erase(i, 1);
    } else {
      std::swap(name[i - 1], name[i]);
    }
    if (typoBetween(written, name) == Typo::Unmistakable) found.push_back(std::move(name));
  }
  return found;
}

bool isLikelierTypo(std::string_view one, std::string_view other) {
  const Typo forwards = typoBetween(one, other);
  const Typo backwards = typoBetween(other, one);
  return forwards != backwards ? forwards > backwards : one.size() < other.size();
}

}  // namespace relata::analysis::types
