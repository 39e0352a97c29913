#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/arena.h"
#include "base/budget.h"
#include "base/diagnostic.h"
#include "base/file_system.h"
#include "expand/core/core.h"
#include "language/dialects.h"
#include "syntax/document.h"

namespace relata {

class MacroEvaluator;
class SyntaxEnvironment;
struct Program;

/// Why a top-level form is in the program.
enum class Origin : std::uint8_t {
  Bundled,   ///< the prelude
  Context,   ///< set up by the file that loads the entry; only its definitions matter
  Required,  ///< a module's body; its tests and queries are not the entry's
  Loaded,    ///< `load` or `include` from the entry, directly or not; its tests count
  Entry,
  Query,  ///< `ExpandOptions::query`
};

/// Racket evaluates `main` when a file is run, and `test` when it is tested.
enum class Submodule : std::uint8_t { None, Main, Test };

struct TopLevelForm {
  const core::Expr* expr = nullptr;
  Origin origin = Origin::Entry;
  Submodule submodule = Submodule::None;
  /// A call that the file lacks, and that starts its suites: of `run-tests`, or of a grader.
  bool isImplied = false;
};

/// A name as the user wrote it, in code rather than data. The names of built-in forms are among
/// them, with a `Macro` binding that is in no file.
struct Occurrence {
  enum class Role : std::uint8_t { Use, Definition, Assignment };
  /// Its text differs from the binding's name after an import that renames or adds a prefix.
  Span span;
  const core::Binding* binding = nullptr;
  Role role = Role::Use;
};

/// Local names, and the text in which they are visible.
struct LocalScope {
  Span span;
  core::Bindings bindings;
};

/// A top-level name as one file sees it.
struct VisibleName {
  Symbol name;
  const core::Binding* binding = nullptr;
};

/// One target of `load`, `include`, `require` or `import`.
struct Import {
  /// The path or the library's name.
  Span span;
  /// Null for a built-in library, and for a file that could not be read.
  const SourceFile* file = nullptr;
  /// A package of miniKanren, for which the built-in goals stand in.
  bool isInstalledMiniKanren = false;
};

/// A name that is unbound in the entry, and a file that the entry does not import and that defines
/// the name at its top level, or loads one that does.
struct NearbyDefinition {
  Symbol name;
  std::string path;
};

/// The miniKanren whose text the project brings, and what that may overturn. With no text, or with
/// a known one, it overturns nothing.
struct OwnImplementation {
  /// Where it defines its search; null when the project brings none.
  const SourceFile* file = nullptr;
  /// The built-in goals and forms stand in for its own. Otherwise it is read as plain Scheme.
  bool isReplaced = false;
  /// The published version that the definitions which the program reaches are known to be.
  std::string_view version = {};
  /// Terms that differ as pairs and atoms may unify, as sets or names under a binder do.
  bool hasOwnUnifier = false;
  /// A goal may be any value, such as a structure.
  bool hasOwnGoals = false;
  /// It may take turns, and suspend, at other places than the dialect does.
  bool hasOwnSearch = false;
  /// For each replaced name in use, a hash of all the definitions that it reaches.
  std::vector<std::pair<Symbol, std::uint64_t>> fingerprints = {};
  /// Those of the definitions that other code refers to, which the solver knows nothing of.
  std::vector<const core::Binding*> internals = {};
  /// Code that may change what those definitions do, or a `matche` of an unknown version. Empty
  /// without either.
  Span change = {};

  bool isKnown() const { return !version.empty(); }
};

struct ExpandOptions {
  /// Beats both the directive and detection.
  std::optional<Dialect> dialect = {};
  /// A project's setting: beats detection, but not the directive.
  std::optional<Dialect> projectDialect = {};
  std::vector<std::string> loadPaths = {};
  /// Treat the macro named by the key like the form named by the value.
  std::map<std::string, std::string> macroAliases = {};
  /// Text to expand after the entry's last form, in its scope.
  std::string query = {};
  /// `query`, if it has been read.
  std::shared_ptr<const Document> queryDocument = {};
  /// The entry, or a file that loads it; without one, the best is looked for.
  std::shared_ptr<const Document> root = {};
  /// Also takes in what `root` defines after it loads the entry.
  bool takesWholeRoot = false;
  Allowance allowance = {};
  /// Takes the project's own miniKanren as plain Scheme, for the `imported` engine.
  bool interpretImplementation = false;
  /// Runs procedural macros. Without it nothing is evaluated, and their uses are opaque.
  std::unique_ptr<MacroEvaluator> (*makeMacroEvaluator)(const Program&,
                                                        SyntaxEnvironment&) = nullptr;
};

/// A file with all that it imports, expanded. Without an `environment` it is immutable, and safe to
/// share between threads.
struct Program {
  std::shared_ptr<const Document> entry;
  /// They give this program again: `root` is set, and so is `queryDocument` if there is a query.
  ExpandOptions options;
  /// Every document that a span can point into, the entry among them.
  std::vector<std::shared_ptr<const Document>> documents;
  /// In evaluation order, with each import's forms in its place.
  std::vector<TopLevelForm> forms;
  std::uint32_t bindingCount = 0;

  Dialect dialect = Dialect::Faster;
  Host host = Host::Chez;
  OwnImplementation implementation;
  /// Why the native solver, and the analysis, only model the miniKanren in use; else empty.
  std::string inexactDialect;
  /// False for plain Scheme, which gets no diagnostics.
  bool usesMiniKanren = false;
  /// The entry is itself a miniKanren implementation.
  bool isImplementation = false;
  /// A missing import or an unknown macro may define names that are unbound here.
  bool hasUnknownNames = false;
  /// Something is opaque that an expansion with `ExpandOptions::makeMacroEvaluator` sees through.
  bool needsEvaluation = false;
  std::vector<NearbyDefinition> definedNearby;
  /// A name is unbound, and the project shows that files are loaded before the entry by hand or by
  /// a script.
  bool mayFollowOtherFiles = false;
  /// `malformed-form`, `missing-import` and `import-cycle`, in any document.
  std::vector<Diagnostic> faults;

  /// In all the user's documents, in no order. A span is here more than once, perhaps with
  /// different bindings, when a macro copies its argument or a file is loaded twice.
  std::vector<Occurrence> occurrences;
  /// The entry's, in no order. Of two that hold an offset, the shorter is the inner one.
  std::vector<LocalScope> scopes;
  /// What the entry defines and imports, in no order; builtin_names.h lists the rest.
  std::vector<VisibleName> topLevelNames;
  std::vector<Import> imports;
  /// Every path that was read or tried. A change at one of them can change the program.
  std::vector<std::string> consultedPaths;
  /// `FileSystem::identityOf` for each normal path at which a source was found.
  std::map<std::string, std::string> identities;
  Arena arena;
  /// Set when macros were evaluated and the code uses `eval` or syntax objects. Those add to the
  /// program as it runs, so it serves one evaluation at a time.
  std::shared_ptr<SyntaxEnvironment> environment;
};

/// Never fails on bad input: faults become diagnostics and `Opaque` nodes.
/// Throws `BudgetExhausted` only when cancelled.
std::shared_ptr<const Program> expandProgram(std::shared_ptr<const Document> entry,
                                             const FileSystem& files,
                                             const ExpandOptions& options = {});

}  // namespace relata
