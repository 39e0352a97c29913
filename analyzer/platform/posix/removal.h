#pragma once

#include <memory>
#include <string>

namespace relata::platform {

/// While the result lives, another process waits to remove `folder` should this one end, even by
/// a signal that cannot be caught. Throws `std::system_error`.
std::shared_ptr<void> removeAtDeath(const std::string& folder);

}  // namespace relata::platform
