#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "analysis/symbolic/abstract_interpreter.h"
#include "base/diagnostic.h"
#include "expand/core/directives.h"
#include "expand/core/program.h"

namespace relata::analysis {

/// Finds the relation that a directive of one file stands above.
class DirectiveSubjects {
 public:
  DirectiveSubjects(const SourceFile& file, const relations::Model& model);
  /// `none` without one.
  RelationId of(const Directive& directive) const;

 private:
  const relations::Model& model_;
  /// The named relations, by where their names start.
  std::map<std::uint32_t, RelationId> places_;
};

/// One `mode` directive.
struct DeclaredMode {
  Mode in = 0;
  Mode out = 0;
  Span comment = {};
};

struct Declarations {
  std::unordered_map<RelationId, std::vector<DeclaredMode>> modes;
  /// The directives that cannot be used, and why.
  std::vector<Note> faults;

  std::span<const DeclaredMode> of(RelationId id) const {
    const auto found = modes.find(id);
    return found != modes.end() ? found->second : std::span<const DeclaredMode>();
  }
};

Declarations readDeclarations(const Program& program, const relations::Model& model);

/// Such as `(in ? out)`, for `count` parameters. What is `in` is not also `out`.
std::string modeText(Mode in, Mode out, std::size_t count);

}  // namespace relata::analysis
