#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/arena.h"
#include "base/budget.h"
#include "base/diagnostic.h"
#include "base/file_system.h"
#include "expand/core.h"
#include "expand/dialect.h"
#include "syntax/document.h"

namespace relata {

/// Why a top-level form is in the program.
enum class Origin : std::uint8_t {
  Bundled,   ///< the prelude
  Context,   ///< set up by the file that loads the entry; only its definitions matter
  Required,  ///< a module's body; its tests and queries are not the entry's
  Loaded,    ///< `load` or `include` from the entry, directly or not; its tests count
  Entry,
  Query,  ///< `ExpandOptions::query`
};

struct TopLevelForm {
  const core::Expr* expr = nullptr;
  Origin origin = Origin::Entry;
};

/// A file with all that it imports, expanded. Immutable, and safe to share between threads.
struct Program {
  std::shared_ptr<const Document> entry;
  /// Every document that a span can point into, the entry among them.
  std::vector<std::shared_ptr<const Document>> documents;
  /// In evaluation order, with each import's forms in its place.
  std::vector<TopLevelForm> forms;
  std::uint32_t bindingCount = 0;

  Dialect dialect = Dialect::Faster;
  Host host = Host::Chez;
  /// Why answers may differ from those of the imported implementation; empty when they are exact.
  std::string inexactDialect;
  /// False for plain Scheme, which gets no diagnostics.
  bool usesMiniKanren = false;
  /// The entry is itself a miniKanren implementation.
  bool isImplementation = false;
  /// A missing import or an unknown macro may define names that are unbound here.
  bool hasUnknownNames = false;
  /// `malformed-form`, `missing-import` and `import-cycle`, in any document.
  std::vector<Diagnostic> faults;
  Arena arena;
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
  Allowance allowance = {};
};

/// Never fails on bad input: faults become diagnostics and `Opaque` nodes.
/// Throws `BudgetExhausted` only when cancelled.
std::shared_ptr<const Program> expandProgram(std::shared_ptr<const Document> entry,
                                             const FileSystem& files,
                                             const ExpandOptions& options = {});

}  // namespace relata
