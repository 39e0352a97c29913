#pragma once

#include <optional>
#include <string_view>

namespace relata {

/// For a form with a body, such as `fresh`, how many operands come before that body, which is
/// indented by two columns. Absent for a call, whose operands line up with the first.
std::optional<unsigned> operandsBeforeBody(std::string_view head);

}  // namespace relata
