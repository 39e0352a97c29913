#pragma once

#include <map>
#include <string>
#include <string_view>

namespace relata::fuzzing {

/// Takes any bytes. A crash, a hang, a sanitizer report or an exception is a finding.
using Target = void (*)(std::string_view bytes);

/// By the name of their folder under findings/.
const std::map<std::string, Target>& allTargets();

}  // namespace relata::fuzzing
