#include "syntax/scan.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "syntax/characters.h"
#include "syntax/parse.h"

namespace relata {
namespace {

/// Parsing in windows bounds the tree's memory, and stops soon after an edit or a limit.
constexpr std::uint32_t firstWindow = 256;
constexpr std::uint32_t largestWindow = 16 * 1024;
/// Each guess at an unclosed token scans the rest of the file again, so there are only a few.
constexpr int maxCuts = 3;
constexpr std::size_t maxSuspects = 2;

/// Counts open brackets and prefixes as tokens arrive, to stop at text that is too deep.
class DepthGauge {
 public:
  /// Ends `tokens` with `TooDeep` where the new ones pass the limit.
  bool overflows(std::vector<Token>& tokens) {
    for (; seen_ < tokens.size(); ++seen_) {
      Token& token = tokens[seen_];
      if (token.isTrivia()) continue;
      prefixes_ = token.isPrefix() ? prefixes_ + 1 : 0;
      brackets_ += token.kind == TokenKind::Open ? 1 : 0;
      brackets_ -= token.kind == TokenKind::Close && brackets_ > 0 ? 1 : 0;
      if (brackets_ + prefixes_ > limits::nesting) {
        token.kind = TokenKind::TooDeep;
        tokens.resize(seen_ + 1);
        return true;
      }
    }
    return false;
  }

 private:
  std::size_t seen_ = 0;
  std::size_t brackets_ = 0;
  std::size_t prefixes_ = 0;
};

/// Takes tokens from the earlier version where the text is the same, and parses the rest.
class Scanner {
 public:
  Scanner(std::string_view text, const Document* previous) : text_(text) {
    if (previous == nullptr) return;
    const std::string_view oldText = previous->file->text();
    old_ = previous->tokens;
    sameStart_ = sharedBytes(text, oldText, false);
    sameEndFrom_ = text.size() - sharedBytes(text, oldText, true);
    growth_ = static_cast<std::uint32_t>(text.size() - oldText.size());
  }

  /// Appends all that follows the last of `tokens`.
  void complete(std::vector<Token>& tokens) const {
    tokens.reserve(old_.size() + firstWindow);
    DepthGauge gauge;
    std::uint32_t offset = tokens.empty() ? 0 : tokens.back().end;
    for (std::uint32_t window = firstWindow; offset < text_.size();) {
      if (reuse(offset, tokens)) {
        offset = tokens.back().end;
      } else {
        offset = parseTokens(text_, offset, window, tokens);
        window = std::min(2 * window, largestWindow);
      }
      if (gauge.overflows(tokens)) return;
    }
  }

 private:
  /// Appends the old tokens that follow `offset` and that the edit cannot have changed.
  bool reuse(std::uint32_t offset, std::vector<Token>& tokens) const {
    const bool afterEdit = offset >= sameEndFrom_;
    const std::uint32_t shift = afterEdit ? growth_ : 0;
    const std::uint32_t oldOffset = offset - shift;
    const auto first = std::partition_point(
        old_.begin(), old_.end(), [&](const Token& token) { return token.begin < oldOffset; });
    if (first == old_.end() || (first != old_.begin() && first[-1].end > oldOffset)) return false;
    const auto last = std::find_if(first, old_.end(), [&](const Token& token) {
      return token.isUnclosed() || token.kind == TokenKind::TooDeep ||
             (!afterEdit && token.end + lexerLookahead > sameStart_);
    });
    for (auto token = tokens.insert(tokens.end(), first, last); afterEdit && token != tokens.end();
         ++token) {
      token->begin += shift;
      token->end += shift;
    }
    return first != last;
  }

  std::string_view text_;
  std::span<const Token> old_;
  std::uint32_t sameStart_ = 0;
  std::size_t sameEndFrom_ = SIZE_MAX;
  /// Modulo 2^32, so that it can shrink an offset too.
  std::uint32_t growth_ = 0;
};

/// The offset of the first line in `text` that starts with `(`, as a top-level form does.
std::size_t findTopLevelForm(std::string_view text) {
  for (std::size_t at = 1; (at = text.find('(', at)) != std::string_view::npos; ++at) {
    if (isLineEnd(text[at - 1])) return at;
  }
  return std::string_view::npos;
}

/// Whether a closed token looks like the code between two quotations: it runs over lines, and
/// holds a top-level form or has a word stuck to its closing mark.
bool looksInsideOut(const Token& token, std::string_view text) {
  const std::string_view spelling = token.in(text);
  // A name is shorter than its spelling only when that has escapes.
  const bool quoted =
      token.kind == TokenKind::String ||
      (token.kind == TokenKind::Symbol && token.name.text().size() != spelling.size());
  if (!quoted || !hasLineEnd(spelling)) return false;
  return token.kind == TokenKind::Symbol ||
         (token.end < text.size() && !isDelimiter(text[token.end])) ||
         findTopLevelForm(spelling) != std::string_view::npos;
}

bool endsUnclosed(const std::vector<Token>& tokens, std::string_view text) {
  return !tokens.empty() && tokens.back().isUnclosed() && tokens.back().end == text.size();
}

/// How far the text is from reading well, with these tokens. 0 when it does.
std::size_t disorderOf(const std::vector<Token>& tokens, std::string_view text) {
  std::size_t open = 0;
  std::size_t stray = 0;
  for (const Token& token : tokens) {
    if (token.kind == TokenKind::Open) ++open;
    if (token.kind == TokenKind::Close) open > 0 ? --open : ++stray;
  }
  return open + stray + (endsUnclosed(tokens, text) ? 3 : 0);
}

/// A string without its closing quote ends with its line, less the closers that it did not open.
std::size_t likelyStringLength(std::string_view spelling) {
  const std::string_view line = spelling.substr(0, spelling.find_first_of("\r\n"));
  std::size_t length = line.find_last_not_of(" \t)]}") + 1;
  std::size_t open = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '(' || line[at] == '[') ++open;
    if (!isCloser(line[at]) || open == 0) continue;
    --open;
    length = std::max(length, at + 1);
  }
  return length;
}

/// `token`, ended where its closing mark is likely missing.
Token cutShort(const Token& token, std::string_view text) {
  const std::string_view spelling = token.in(text);
  std::size_t length = 0;
  TokenKind kind = token.kind;
  if (kind == TokenKind::Symbol || kind == TokenKind::UnclosedSymbol) {
    kind = TokenKind::UnclosedSymbol;
    length = std::find_if(spelling.begin(), spelling.end(), isDelimiter) - spelling.begin();
  } else if (kind == TokenKind::UnclosedComment || spelling.starts_with("#<<")) {
    length = std::min(findTopLevelForm(spelling), spelling.size());
    length = spelling.substr(0, length).find_last_not_of(" \t\r\n") + 1;
  } else {
    kind = TokenKind::UnclosedString;
    length = likelyStringLength(spelling);
  }
  return {token.begin, token.begin + static_cast<std::uint32_t>(length), kind};
}

/// The indices, from `first` on, of the tokens most likely to lack a closing mark.
std::vector<std::size_t> suspectsIn(const std::vector<Token>& tokens, std::size_t first,
                                    std::string_view text) {
  std::vector<std::size_t> suspects;
  for (std::size_t at = first; at < tokens.size() && suspects.size() < maxSuspects; ++at) {
    if (looksInsideOut(tokens[at], text)) suspects.push_back(at);
  }
  if (first < tokens.size() && endsUnclosed(tokens, text)) suspects.push_back(tokens.size() - 1);
  return suspects;
}

std::size_t doubtIn(const std::vector<Token>& tokens, std::string_view text) {
  const auto insideOut = [&](const Token& token) { return looksInsideOut(token, text); };
  return disorderOf(tokens, text) + std::count_if(tokens.begin(), tokens.end(), insideOut);
}

/// Cuts short the suspect that leaves the text in the best order, if any improves it.
/// Returns the index after that token, or 0 when none was cut.
std::size_t cutBestSuspect(std::vector<Token>& tokens, std::size_t first, const Scanner& scanner,
                           std::string_view text) {
  const std::vector<std::size_t> suspects = suspectsIn(tokens, first, text);
  if (suspects.empty()) return 0;
  // Where the text ends unclosed, a mark is surely missing; elsewhere a cut must end all disorder.
  const bool certain = endsUnclosed(tokens, text);
  std::vector<Token> best;
  std::size_t leastDoubt = SIZE_MAX;
  std::size_t next = 0;
  for (const std::size_t suspect : suspects) {
    std::vector<Token> candidate(tokens.begin(), tokens.begin() + suspect);
    candidate.push_back(cutShort(tokens[suspect], text));
    scanner.complete(candidate);
    if (!certain && disorderOf(candidate, text) > 0) continue;
    const std::size_t doubt = doubtIn(candidate, text);
    if (doubt < leastDoubt) {
      leastDoubt = doubt;
      best = std::move(candidate);
      next = suspect + 1;
    }
    if (doubt == 0) break;
  }
  if (next > 0) tokens = std::move(best);
  return next;
}

}  // namespace

std::vector<Token> scanTokens(std::string_view text, const Document* previous) {
  const Scanner scanner(text, previous);
  std::vector<Token> tokens;
  scanner.complete(tokens);
  std::size_t first = 0;
  for (int cuts = 0; cuts < maxCuts && disorderOf(tokens, text) > 0; ++cuts) {
    first = cutBestSuspect(tokens, first, scanner, text);
    if (first == 0) break;
  }
  return tokens;
}

}  // namespace relata
