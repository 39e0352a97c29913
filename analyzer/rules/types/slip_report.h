#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "analysis/findings.h"
#include "rules/rule.h"
#include "rules/written.h"

/// What the rules about types share to word a slip and to find its text.
namespace relata::rules {

using analysis::types::Pattern;
using analysis::types::PatternId;
using analysis::types::Patterns;
using analysis::types::Slip;

/// The terms of a program as the user wrote them.
class WrittenTerms {
 public:
  explicit WrittenTerms(const Context& context);

  const Patterns& patterns;

  const Pattern& operator[](PatternId id) const { return patterns[id]; }
  /// The term's own, or else that of its goal.
  Span spanOf(PatternId id) const;
  /// Shortened and in backticks; a list is without its quote.
  std::string text(PatternId id) const;
  /// Such as "on lines 12 and 30", with the name of any file other than that of `from`.
  std::string linesOf(std::span<const PatternId> ids, PatternId from) const;

  /// The term with its comma or quote, and the list that it is an item of. Both are null unless it
  /// is written in the entry, in its own goal.
  Written itemOf(PatternId id) const;
  /// A list that is written as data, with one datum for each of its parts; else null.
  const Datum* templateOf(PatternId id) const;
  /// Whether the term stands in quoted data or a pattern, and not in code.
  bool isInTemplate(PatternId id) const;
  /// The list that has the term as a part, or `none`.
  PatternId listAround(PatternId id) const;

 private:
  const Document& entry_;
};

/// Reports each slip of one kind, with the message and the fixes that `word` gives it. One in
/// another file is reported where the entry disagrees with it.
void reportSlips(Context& context, Slip::Kind kind,
                 const std::function<void(const WrittenTerms&, const Slip&, Diagnostic&)>& word);

/// Adds a note at the first few of some terms that are in the user's files.
void noteTerms(const WrittenTerms& terms, std::span<const PatternId> ids,
               const std::string& message, Diagnostic& diagnostic);

/// Replaces a symbol with another, as a fix.
Fix respell(const WrittenTerms& terms, PatternId symbol, PatternId model);

}  // namespace relata::rules
