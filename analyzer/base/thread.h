#pragma once

#include <pthread.h>

#include <functional>

namespace relata {

/// A thread with a stack deep enough for the most nested input that the limits allow, which
/// `std::thread` cannot promise. All reading, analysis and evaluation runs on one.
/// The destructor joins. `work` must not throw.
class Thread {
 public:
  explicit Thread(std::function<void()> work);
  ~Thread();
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;

 private:
  std::function<void()> work_;
  pthread_t handle_{};
};

}  // namespace relata
