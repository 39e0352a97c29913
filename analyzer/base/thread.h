#pragma once

#include <functional>
#include <utility>

#include "base/limits.h"
#include "platform/thread.h"

namespace relata {

/// A thread with a stack deep enough for the most nested input that the limits allow, which
/// `std::thread` cannot promise. All reading, analysis and evaluation runs on one.
/// The destructor joins. `work` must not throw.
class Thread : platform::SystemThread {
 public:
  explicit Thread(std::function<void()> work) : SystemThread(std::move(work), limits::stackBytes) {}
};

}  // namespace relata
