#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "expand/builtins/prelude.h"
#include "expand/scopes/scope.h"

namespace relata::expand {

/// Where a name stands. At the head of a list, more of the names of other Schemes are known.
enum class Usage : bool { Value, Head };

/// Decides what each name means: a local, a top-level name in Scheme's order, a built-in name or
/// nothing. Keeps the record of occurrences, and of the lazy definitions that have been asked for.
class Names {
 public:
  Names(Program& program, const ExpandOptions& options, Arena& scratch, DatumFactory& data);

  Scopes& scopes() { return scopes_; }
  /// The scope of the prelude, which no user's definition reaches.
  Scope& builtinScope() { return builtinScope_; }

  /// Has no effect on the program.
  Meaning& resolve(const Datum& name, Scope& scope, Usage usage = Usage::Value);
  /// Null when it is no built-in name of this host.
  Meaning* builtin(Symbol name);
  /// Whether `name` is the keyword `keyword`, such as `else`, rather than a variable.
  bool isKeyword(const Datum& name, std::string_view keyword, Scope& scope);
  /// Whether a form that starts with `head` may define or import names.
  bool mayDefine(const Datum& head, Scope& scope);

  /// A new meaning and binding for the name at `name`, in no scope yet.
  Meaning& declare(const Datum& name, Meaning::Kind kind, core::BindingKind bindingKind);
  /// Records that the user wrote `name` for `meaning`, if they did.
  void note(const Datum& name, const Meaning& meaning,
            Occurrence::Role role = Occurrence::Role::Use);

  /// Asks for the lazy definitions of a global.
  void want(Meaning& meaning);
  /// The next definition that was asked for and is not yet expanded, or null.
  Pending* takeWanted();
  /// The last definition of a global, reading it from the prelude if need be; else null.
  const Pending* definitionOf(Meaning& meaning);
  const std::vector<Pending*>& bundled() const { return bundled_; }

  /// Makes each built-in name visible behind `prefix` too, as `prefix-in` of a library does.
  void addBuiltinPrefix(std::string_view prefix) { builtinPrefixes_.emplace(prefix); }

  /// The position of the top-level form in hand.
  std::uint32_t position = 0;
  /// Above 0 in code that runs later than its top-level form.
  std::size_t delay = 0;
  /// While code is expanded for a macro to run, the globals that it wants go here, and not into the
  /// program.
  std::vector<Meaning*>* wantedByMacro = nullptr;

 private:
  Meaning& versionOf(const Datum& name, const Scopes::Found& found);
  Meaning& resolveFree(Symbol name, bool fromPrelude, Usage usage);
  Meaning& resolveUnprefixed(Symbol name, bool fromPrelude, Usage usage);
  Meaning* makeBuiltin(Symbol name, Host host);
  Meaning* makeBundled(Symbol name, const PreludeEntry& entry);
  Meaning* makeFallback(Symbol name);
  Meaning* makeForeign(Symbol name, ForeignKind kind);
  Meaning& make(Symbol name, Meaning::Kind kind, core::BindingKind bindingKind);
  const Datum& readBundled(const PreludeEntry& entry);

  Program& program_;
  Arena& scratch_;
  DatumFactory& data_;
  Scopes scopes_;
  Scope& builtinScope_;
  bool runsMacros_;
  std::unordered_map<Symbol, Symbol> aliases_;
  /// These two also remember the names that they lack, as null.
  std::unordered_map<Symbol, Meaning*> builtins_;
  std::unordered_map<Symbol, Meaning*> fallbacks_;
  std::unordered_map<Symbol, Meaning*> missing_;
  std::set<std::string> builtinPrefixes_;
  std::vector<Pending*> wanted_;
  std::vector<Pending*> bundled_;
};

}  // namespace relata::expand
