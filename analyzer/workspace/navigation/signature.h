#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "expand/builtins/builtin_names.h"
#include "expand/core/program.h"

namespace relata::workspace {

/// How a relation, procedure or form is called, and what its author says of it.
struct Signature {
  std::string name;
  /// A repeated one ends in ` ...`.
  std::vector<std::string> parameters = {};
  /// False for a variable, and for a procedure whose parameters are not known.
  bool callable = false;
  /// The comment above its definition, without the comment marks, one string a paragraph.
  std::vector<std::string> documentation = {};

  /// As in `(appendo l s out)`, or the name alone when it is not callable.
  std::string label() const;
  /// The parameter that takes the argument at `index`, if any does.
  std::optional<std::size_t> parameterFor(std::size_t index) const;
};

/// Of a name that is defined several times, it describes the last definition that starts before
/// `place`, or else the last of all.
Signature signatureOf(const Program& program, const core::Binding& binding, const Span& place = {});
Signature signatureOf(const BuiltinName& builtin, Host host);

/// Where the comment lines directly above `offset`'s line begin; that line's start without any.
std::uint32_t startOfCommentAbove(const SourceFile& file, std::uint32_t offset);

}  // namespace relata::workspace
