#pragma once

#include <cstddef>
#include <functional>

namespace relata::platform {

/// A thread with a stack of a chosen size, which costs memory only as far as it is used.
/// The destructor joins. `work` must not throw.
class SystemThread {
 public:
  /// Throws `std::system_error`.
  SystemThread(std::function<void()> work, std::size_t stackBytes);
  ~SystemThread();
  SystemThread(const SystemThread&) = delete;
  SystemThread& operator=(const SystemThread&) = delete;

 private:
  std::function<void()> work_;
  void* handle_ = nullptr;
};

/// Makes the calling thread yield the processor to the process's other threads.
void lowerThreadPriority();

}  // namespace relata::platform
