#pragma once

#include <cstdint>

namespace relata::testing_support {

/// Tests that sweep over seeds or prefixes take one in this many. Under sanitizers each costs tens
/// of times more, and the plain build takes them all.
#ifdef RELATA_SANITIZED
constexpr std::uint32_t samplingInterval = 5;
#else
constexpr std::uint32_t samplingInterval = 1;
#endif

}  // namespace relata::testing_support
