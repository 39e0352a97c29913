#include "syntax/guess.h"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "syntax/characters.h"
#include "syntax/style.h"

namespace relata {
namespace {

/// What each kind of disagreement between brackets and layout costs.
constexpr std::uint32_t wrongCloserCost = 8;
constexpr std::uint32_t afterTailCost = 6;
constexpr std::uint32_t outsideListCost = 4;
constexpr std::uint32_t leftOfOpenerCost = 3;
constexpr std::uint32_t insideSiblingCost = 3;
constexpr std::uint32_t noBodyCost = 1;
constexpr std::uint32_t misalignedCost = 1;

constexpr std::size_t maxEditsPerForm = 12;
constexpr std::size_t maxPlacesTried = 64;

/// A token that is not a comment, with its place on the page.
struct Glyph {
  std::size_t token = 0;
  TokenKind kind = TokenKind::Unknown;
  int column = 0;
  int lineIndent = 0;
  bool startsLine = false;
  /// For a bracket, the closer that it is or needs. 0 for an added one, which fits any opener.
  char closer = 0;
  bool followsPrefix = false;
  /// For the opener of a form with a body, the operands before that body.
  std::optional<unsigned> beforeBody = {};

  /// Whether the body may lie to the opener's left, as in `(define f (lambda (x)`.
  bool hangs() const { return beforeBody && !startsLine; }
};

std::vector<Glyph> glyphsOf(std::span<const Token> form, std::string_view text) {
  std::vector<Glyph> glyphs;
  glyphs.reserve(form.size());
  std::uint32_t offset = form.front().begin;
  while (offset > 0 && !isLineEnd(text[offset - 1])) --offset;
  std::uint32_t column = 0;
  int lineIndent = 0;
  for (std::size_t at = 0; at < form.size(); ++at) {
    const Token& token = form[at];
    if (token.isTrivia()) continue;
    const std::string_view gap = text.substr(offset, token.begin - offset);
    const bool startsLine = glyphs.empty() || hasLineEnd(gap);
    column = columnAfter(gap, column);
    if (startsLine) lineIndent = static_cast<int>(column);
    Glyph glyph{at, token.kind, static_cast<int>(column), lineIndent, startsLine};
    glyph.followsPrefix = at > 0 && form[at - 1].isPrefix();
    if (token.kind == TokenKind::Close) glyph.closer = text[token.begin];
    if (token.kind == TokenKind::Open) {
      glyph.closer = closerOf(text[token.end - 1]);
      if (glyph.followsPrefix) glyph.column = glyphs.back().column;
      if (at + 1 < form.size()) glyph.beforeBody = operandsBeforeBody(form[at + 1].name.text());
    }
    glyphs.push_back(glyph);
    column = columnAfter(token.in(text), column);
    offset = token.end;
  }
  return glyphs;
}

/// An edit to a sequence of glyphs: closers added before `glyph`, or with none that glyph dropped.
struct Candidate {
  std::size_t glyph = SIZE_MAX;
  std::size_t adds = 0;
};

/// Measures how badly a form's nesting disagrees with its layout.
class Disagreement {
 public:
  /// Stops early once the cost passes `bound`.
  Disagreement(const std::vector<Glyph>& glyphs, Candidate candidate, std::uint64_t bound) {
    for (; seen_ < glyphs.size() && cost_ <= bound; ++seen_) {
      if (seen_ == candidate.glyph && candidate.adds == 0) continue;
      const std::uint64_t before = cost_;
      if (seen_ == candidate.glyph) addClosers(candidate.adds);
      visit(glyphs[seen_]);
      if (cost_ > before && places_.size() < maxPlacesTried) places_.push_back(seen_);
    }
    if (candidate.glyph == glyphs.size()) addClosers(candidate.adds);
  }

  std::uint64_t cost() const { return cost_; }
  std::size_t glyphsSeen() const { return seen_; }
  /// The first glyphs that cost something.
  const std::vector<std::size_t>& places() const { return places_; }

 private:
  struct Level {
    const Glyph* opener = nullptr;
    /// The column of the last item that started a line.
    std::optional<int> itemIndent = {};
    /// The column of the last item, if that is a list.
    std::optional<int> listColumn = {};
    unsigned items = 0;
    /// How many items the list may have, once it has a dot.
    std::optional<unsigned> dottedLength = {};
  };

  void visit(const Glyph& glyph) {
    if (glyph.kind == TokenKind::Close) {
      // A closer on a line of its own is there to end the outermost form.
      if (glyph.startsLine && levels_.size() != 2) cost_ += misalignedCost;
      return close(glyph.closer);
    }
    if (glyph.startsLine) {
      cost_ += costOfLine(glyph.column);
      levels_.back().itemIndent = glyph.column;
    }
    countItem(glyph);
    levels_.back().listColumn.reset();
    if (glyph.kind == TokenKind::Open) {
      levels_.back().listColumn = glyph.column;
      levels_.push_back({&glyph});
    }
  }

  void countItem(const Glyph& glyph) {
    Level& level = levels_.back();
    if (glyph.kind == TokenKind::Dot) {
      level.dottedLength = level.items + 1;
    } else if (!glyph.followsPrefix && level.items++ == level.dottedLength) {
      cost_ += afterTailCost;
    }
  }

  void addClosers(std::size_t count) {
    while (count-- > 0) close(0);
  }

  void close(char closer) {
    const Glyph* const opener = levels_.back().opener;
    if (opener == nullptr || (closer != 0 && closer != opener->closer)) cost_ += wrongCloserCost;
    if (opener == nullptr) return;
    if (opener->beforeBody && levels_.back().items <= *opener->beforeBody + 1) cost_ += noBodyCost;
    levels_.pop_back();
  }

  std::uint32_t costOfLine(int column) const {
    std::uint32_t cost = 0;
    const std::size_t outermost = levels_.size() - std::min(levels_.size() - 1, maxEditsPerForm);
    for (std::size_t at = levels_.size(); at-- > outermost;) {
      const Glyph& opener = *levels_[at].opener;
      if (column > opener.column || (opener.hangs() && column > opener.lineIndent)) break;
      cost += column <= opener.lineIndent ? outsideListCost : leftOfOpenerCost;
    }
    if (cost > 0) return cost;
    const Level& level = levels_.back();
    if (level.itemIndent == column) return 0;
    if (level.listColumn && column > *level.listColumn) return insideSiblingCost;
    return level.itemIndent ? misalignedCost : 0;
  }

  std::vector<Level> levels_ = {Level{}};
  std::vector<std::size_t> places_;
  std::uint64_t cost_ = 0;
  std::size_t seen_ = 0;
};

/// The edits that could mend what goes wrong at `places`, in order. The form's end is one place.
std::vector<Candidate> trialsAt(std::vector<std::size_t> places, const std::vector<Glyph>& glyphs,
                                std::size_t missing, bool mayDrop) {
  const auto isWritten = [&](std::size_t at) {
    return at < glyphs.size() && glyphs[at].kind == TokenKind::Close && glyphs[at].closer != 0;
  };
  std::vector<Candidate> trials;
  places.push_back(glyphs.size());
  for (const std::size_t place : places) {
    for (std::size_t adds = missing; adds > 0 && place > 0; --adds) trials.push_back({place, adds});
    if (mayDrop && isWritten(place - 1)) trials.push_back({place - 1});
    if (mayDrop && isWritten(place)) trials.push_back({place});
  }
  return trials;
}

/// Of equally good edits the last wins: a form is most often miscounted at its end.
std::optional<Candidate> bestCandidate(const std::vector<Glyph>& glyphs, std::size_t missing,
                                       bool mayDrop, std::size_t& fuel) {
  const auto measure = [&](Candidate candidate, std::uint64_t bound) {
    Disagreement disagreement(glyphs, candidate, bound);
    fuel -= std::min(fuel, disagreement.glyphsSeen());
    return disagreement;
  };
  std::optional<Candidate> best;
  std::uint64_t least = UINT64_MAX;
  for (const Candidate candidate :
       trialsAt(measure({}, least).places(), glyphs, missing, mayDrop)) {
    if (fuel == 0) break;
    if (const std::uint64_t cost = measure(candidate, least).cost(); cost <= least) {
      least = cost;
      best = candidate;
    }
  }
  return best;
}

}  // namespace

std::vector<BracketEdit> guessBracketEdits(std::span<const Token> form, std::string_view text,
                                           std::size_t missing, std::size_t extra,
                                           std::size_t& fuel) {
  std::vector<BracketEdit> edits;
  if (fuel == 0) return edits;
  std::vector<Glyph> glyphs = glyphsOf(form, text);
  while (missing + extra > 0 && edits.size() < maxEditsPerForm) {
    const std::optional<Candidate> candidate =
        bestCandidate(glyphs, std::min(missing, maxEditsPerForm), extra > 0, fuel);
    if (!candidate) break;
    const auto place = glyphs.begin() + static_cast<std::ptrdiff_t>(candidate->glyph);
    if (candidate->adds > 0) {
      const std::size_t after = place[-1].token;
      edits.insert(edits.end(), candidate->adds, {after, true});
      glyphs.insert(place, candidate->adds, {after, TokenKind::Close});
      missing -= candidate->adds;
    } else {
      edits.push_back({place->token, false});
      glyphs.erase(place);
      --extra;
    }
  }
  std::sort(edits.begin(), edits.end(), [](const BracketEdit& left, const BracketEdit& right) {
    return left.token != right.token ? left.token < right.token : left.adds < right.adds;
  });
  return edits;
}

}  // namespace relata
