#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "analysis/types/grammar.h"

namespace relata::analysis::types {

/// The types of a relation's written parameters. A generic helper has `anyType` where each caller
/// chooses.
struct Signature {
  std::vector<TypeId> parameters = {};
  /// Its `signature` directive; in no file when it is inferred.
  Span declaration = {};
};

/// What a term does where it stands. A relation runs in any direction, so this follows the
/// convention that its last parameter is the result.
enum class Use : std::uint8_t {
  Built,
  Matched,
  Excluded,  ///< in `=/=`, or the first argument of `absento`
  Expected,  ///< in the answers that a test expects
  Declared,  ///< in a `type` directive
};

/// A symbol in a term: the tag of a list, or a constant.
struct TagOccurrence {
  /// The symbol alone, as the user wrote it.
  Span span;
  Symbol name;
  /// Equal for the occurrences that are one name, and must be renamed together. They have the same
  /// spelling, and can meet in one variable. The same spelling in another type has another.
  std::uint32_t identity = 0;
  /// The type of the list that it heads, or of the constant.
  TypeId type = anyType;
  Use use = Use::Built;
  bool headsList = false;
  /// The relation or query that holds it; `none` in a directive.
  RelationId relation = none;
};

/// The type of the term that is written at a span.
struct TypedSpan {
  Span span;
  TypeId type = anyType;
};

/// The types of one program: the declared ones, and inferred ones for all the rest. Names are
/// unique, and declaring what was inferred adds no error or warning. `typesOf` in findings.h gives
/// it, and printing.h puts it into text.
struct Types {
  Grammar grammar;
  /// By relation. A query's parameters are its variables.
  std::vector<Signature> signatures;
  /// Of parameters and logic variables, by `core::Binding::id`.
  std::unordered_map<std::uint32_t, TypeId> variables;
  /// In the user's files, each span once, in the order of the text within a file.
  std::vector<TagOccurrence> tags;
  /// Every term and part of a term in the user's files, in no order.
  std::vector<TypedSpan> terms;

  const Type& operator[](TypeId id) const { return grammar[id]; }
  /// `none` for a name that is no parameter or variable of a relation or query.
  TypeId typeOf(const core::Binding& variable) const;
  /// The type that belongs where the innermost term around `offset` stands; `none` outside terms.
  /// On a tag, that is the type of its list. An inferred type has that term among its constructors.
  TypeId expectedAt(const SourceFile& file, std::uint32_t offset) const;
  /// Null when no symbol of a term touches `offset`.
  const TagOccurrence* tagAt(const SourceFile& file, std::uint32_t offset) const;
};

}  // namespace relata::analysis::types
