#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "relations/model.h"

/// Types of terms, inferred or declared. A type is a set of terms, given by a regular tree grammar.
namespace relata::analysis::types {

using relations::GoalId;
using relations::none;
using relations::RelationId;
using relations::VariableId;

using TypeId = std::uint32_t;

/// The built-in types, which start every grammar. They have a name and no constructors.
constexpr TypeId anyType = 0, symbolType = 1, numberType = 2, stringType = 3;
constexpr TypeId builtinTypeCount = 4;

/// One alternative of a type.
struct Constructor {
  enum class Kind : std::uint8_t {
    Atom,     ///< `z`, `0`, `#t` or `()`
    Include,  ///< every term of the type `tail`, as in `,number`
    List,     ///< any `tag`, then `fields`, then `tail` after a dot unless it is `none`
  };
  Kind kind = Kind::Atom;
  /// An atom is identified as a `relations::Term` is, by `sorts` and `value`.
  Sorts sorts = 0;
  std::int64_t value = 0;
  /// An atom as written.
  std::string text = {};
  Symbol tag = {};
  std::vector<TypeId> fields = {};
  TypeId tail = none;
  /// What the user calls each field and then the tail; absent where no variable stands there.
  std::vector<Symbol> fieldNames = {};
  /// Its declaration, or else the first term of this form; in no file if there is none.
  Span span = {};
};

struct Type {
  /// Empty for one that is written in place: a list of items, or a single constructor.
  std::string name = {};
  std::vector<Constructor> constructors = {};
  /// For `(list-of T)`, T. Its two constructors are listed too.
  TypeId item = none;
  /// The name in its `type` directive; in no file unless it is declared.
  Span declaration = {};
};

using Grammar = std::vector<Type>;

/// The built-in types alone.
Grammar builtinGrammar();

/// `(list-of item)`, to stand at the index `self`.
Type listType(TypeId item, TypeId self);

/// The smallest built-in type that holds every term of these sorts, and the reverse.
TypeId typeOfSort(Sorts sorts);
Sorts sortsOfBuiltin(TypeId type);

}  // namespace relata::analysis::types
