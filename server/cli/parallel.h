#pragma once

#include <cstddef>
#include <functional>

namespace relata::cli {

/// Calls `work` with each index below `count`, on this thread and as many more as help and can be
/// had. The first exception stops the rest and is thrown again here.
void forEachIndex(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace relata::cli
