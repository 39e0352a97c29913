#include "cli/parallel.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <exception>
#include <system_error>
#include <thread>

#include "base/thread.h"

namespace relata::cli {

void forEachIndex(std::size_t count, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto takeWork = [&] {
    try {
      for (std::size_t index = next++; index < count && !failed; index = next++) work(index);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };
  {
    std::deque<Thread> others;
    const std::size_t wanted = std::min<std::size_t>(count, std::thread::hardware_concurrency());
    try {
      while (others.size() + 1 < wanted) others.emplace_back(takeWork);
    } catch (const std::system_error&) {
      // Under a cap on threads or address space, those that did start do all the work.
    }
    takeWork();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace relata::cli
