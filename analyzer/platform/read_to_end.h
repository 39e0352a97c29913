#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

namespace relata::platform {

/// Calls `readSome(char* into, std::size_t room)` until it gives 0 or has given over `mostBytes`.
template <class ReadSome>
std::string readToEnd(std::size_t expectedBytes, std::size_t mostBytes, ReadSome readSome) {
  std::string bytes(std::min(expectedBytes, mostBytes) + 1, '\0');
  std::size_t filled = 0;
  while (filled <= mostBytes) {
    if (filled == bytes.size()) bytes.resize(std::min(2 * filled + 4096, mostBytes + 1));
    const std::size_t count = readSome(bytes.data() + filled, bytes.size() - filled);
    if (count == 0) break;
    filled += count;
  }
  bytes.resize(filled);
  return bytes;
}

}  // namespace relata::platform
