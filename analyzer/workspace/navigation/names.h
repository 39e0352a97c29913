#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "expand/builtins/builtin_names.h"
#include "expand/core/program.h"
#include "workspace/documents/snapshot.h"

namespace relata::workspace {

enum class NameKind : std::uint8_t { Relation, Procedure, LogicVariable, Variable, Form, Macro };

/// Tells what the names in a snapshot stand for. One thread uses it.
class NameKinds {
 public:
  explicit NameKinds(const Snapshot& snapshot);
  /// `binding` is one of the snapshot's.
  NameKind of(const core::Binding& binding);

 private:
  NameKind classify(const core::Binding& binding);
  bool isRelation(const core::Binding& binding) const;

  const Snapshot& snapshot_;
  /// Maps each name that the entry gives a procedure, and each of its parameters, to that name.
  std::unordered_map<const core::Binding*, const core::Binding*> owners_;
  /// Where the names of the entry's relations start.
  std::unordered_set<std::uint32_t> relationNames_;
  std::unordered_map<const core::Binding*, NameKind> known_;
};

NameKind kindOf(const BuiltinName& builtin);

/// Whether the span is in a file that an editor can open, unlike the bundled relations.
bool isUsersText(const Span& span);
/// Such as "line 3", after the file's name unless that is `from`. Empty outside the user's files.
std::string placeInWords(const Span& span, const SourceFile& from);
/// Whether Relata itself supplies the name.
bool isBuiltin(const core::Binding& binding);
bool isUnbound(const core::Binding& binding);
/// The name in its last definition, or where it is bound.
Span definingName(const core::Binding& binding);

/// The name under the cursor in the entry file, or null.
const Occurrence* occurrenceAt(const Program& program, std::uint32_t offset);

/// Where the name or the import under the cursor is defined, perhaps in a bundled file.
std::vector<Span> definitionsAt(const Program& program, std::uint32_t offset);

/// Null when the span is in none of the program's documents.
const std::shared_ptr<const Document>* documentOf(const Program& program, const Span& span);

/// Calls `visit(const core::Expr&)` on each top-level form written in the entry file.
template <class Visit>
void forEachEntryForm(const Program& program, Visit&& visit) {
  for (const TopLevelForm& form : program.forms) {
    if (form.origin == Origin::Entry) visit(*form.expr);
  }
}

}  // namespace relata::workspace
