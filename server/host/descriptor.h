#pragma once

#include <cerrno>

#include "platform/files.h"

namespace relata::host {

inline std::string describeError() {
  return platform::describeError({errno, std::generic_category()});
}

}  // namespace relata::host
