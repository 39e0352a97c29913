#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <unordered_map>

#include "base/arena.h"
#include "expand/core/core.h"
#include "expand/core/program.h"
#include "expand/scopes/datum_factory.h"

namespace relata::expand {

struct Form;
struct Macro;
struct Meaning;
struct Transformer;

/// A top-level form that has been scanned, and may or may not be expanded yet.
struct Pending {
  const Datum* form = nullptr;
  Scope* scope = nullptr;
  Origin origin = Origin::Entry;
  /// Its place among the scanned forms; for a bundled one, its place in the prelude.
  std::uint32_t position = 0;
  /// Left out of the program unless something refers to what it defines.
  bool lazy = false;
  /// These four are set for a definition only.
  const Form* definer = nullptr;
  const Datum* name = nullptr;
  Meaning* defined = nullptr;
  Pending* earlierDefinition = nullptr;
  core::Expr* expr = nullptr;
  Submodule submodule = Submodule::None;
  bool isImplied = false;
};

/// What a name stands for.
struct Meaning {
  enum class Kind : std::uint8_t {
    Variable,
    Form,
    Macro,
    OpaqueMacro,       ///< procedural and not run, or real syntax that Relata lacks
    ForeignProcedure,  ///< a real procedure that Relata lacks
    Unbound,
  };
  Kind kind = Kind::Variable;
  /// A use of this macro may be a definition.
  bool mayDefine = false;
  /// Defined by a miniKanren implementation or its support files.
  bool internal = false;
  bool bundled = false;
  /// A use is evidence of miniKanren.
  bool relational = false;
  /// Something refers to it, so its lazy definitions are needed.
  bool wanted = false;
  /// A built-in procedure that calls on the expander, and so works only where macros are run.
  bool callsExpander = false;
  /// For a variable of a `syntax-case` pattern, the ellipses around it.
  std::optional<std::uint16_t> patternDepth = {};
  core::Binding* binding = nullptr;
  const Form* form = nullptr;
  /// A `Macro` has at least one of these two, and its rules come first.
  Macro* macro = nullptr;
  Transformer* transformer = nullptr;
  /// A global's last definition.
  Pending* definition = nullptr;
  /// What the name means until its first definition runs, if a procedure refers to it earlier.
  Meaning* before = nullptr;
};

/// One name in one scope. A top-level name has a version for each change of meaning.
struct Entry {
  Symbol name;
  std::uint32_t mark = 0;
  /// The position of the first top-level form that sees this version.
  std::uint32_t since = 0;
  bool imported = false;
  Meaning* meaning = nullptr;
  Entry* earlierVersion = nullptr;
  Entry* next = nullptr;
};

struct Scope {
  enum class Kind : std::uint8_t {
    Local,
    TopLevel,  ///< a definition takes effect when it is reached
    Module,    ///< a definition holds for the whole body
  };
  struct Key {
    Symbol name;
    std::uint32_t mark = 0;
    bool operator==(const Key&) const = default;
  };
  struct KeyHash {
    std::size_t operator()(const Key& key) const noexcept { return key.name.hash() + key.mark; }
  };
  using Index = std::unordered_map<Key, Entry*, KeyHash>;

  Kind kind = Kind::Local;
  std::uint32_t size = 0;
  Scope* parent = nullptr;
  /// The latest first.
  Entry* entries = nullptr;
  /// Only for a scope too large to search.
  Index* index = nullptr;
};

/// Owns the scopes of one expansion and finds names in them, hygienically.
class Scopes {
 public:
  struct Found {
    /// The latest version; null when no scope binds the name.
    Entry* entry = nullptr;
    /// The scope of `entry`, or else the outermost one that was searched.
    Scope* scope = nullptr;
  };

  Scopes(Arena& scratch, const DatumFactory& data) : scratch_(scratch), data_(data) {}

  Scope& open(Scope* parent, Scope::Kind kind = Scope::Kind::Local) {
    return *scratch_.make(Scope{.kind = kind, .parent = parent});
  }
  Entry& bind(Scope& scope, Scope::Key key, Meaning& meaning);
  static Entry* findIn(const Scope& scope, Scope::Key key);
  Found find(const Datum& name, Scope& from) const;

 private:
  Arena& scratch_;
  const DatumFactory& data_;
  std::deque<Scope::Index> indexes_;
};

}  // namespace relata::expand
