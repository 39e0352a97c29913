#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <list>
#include <mutex>

#include "base/thread.h"

namespace relata::rpc {

/// Starts tasks in order, on threads that it makes as they are needed. With a limit of no threads,
/// each task runs inside `post`. The destructor waits for every task.
class WorkQueue {
 public:
  /// Low-priority threads yield the processor to the others.
  enum class Priority : std::uint8_t { Normal, Low };

  WorkQueue(std::size_t maxThreads, Priority priority);
  ~WorkQueue();

  /// `task` must not throw.
  void post(std::function<void()> task);
  /// Returns when no task is waiting or running, or at `deadline`.
  void waitUntilIdle(std::chrono::steady_clock::time_point deadline);

 private:
  bool addThread();
  void work();

  std::size_t maxThreads_;
  Priority priority_;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::condition_variable finished_;
  std::deque<std::function<void()>> waiting_;
  std::size_t running_ = 0;
  bool closing_ = false;
  /// Last, so that they are joined first.
  std::list<Thread> threads_;
};

}  // namespace relata::rpc
