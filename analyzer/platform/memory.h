#pragma once

#include <cstddef>

namespace relata::platform {

/// Zeroed, page-aligned address space that costs memory only where it is touched. Null when there
/// is not that much. Do not hand an untouched part to a system call.
void* reserveMemory(std::size_t bytes);
/// Takes all that one `reserveMemory` gave.
void releaseMemory(void* region, std::size_t bytes);
/// Asks for huge pages in a page-aligned part of a reservation, where the system has them.
void preferHugePages(void* part, std::size_t bytes);

/// For a process that lives long: large blocks go back to the system when they are freed.
void returnLargeBlocksToSystem();

}  // namespace relata::platform
