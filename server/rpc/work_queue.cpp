#include "rpc/work_queue.h"

#include <system_error>
#include <utility>

#include "platform/thread.h"

namespace relata::rpc {

WorkQueue::WorkQueue(std::size_t maxThreads, Priority priority)
    : maxThreads_(maxThreads), priority_(priority) {}

WorkQueue::~WorkQueue() {
  const std::lock_guard lock(mutex_);
  closing_ = true;
  posted_.notify_all();
}

void WorkQueue::post(std::function<void()> task) {
  std::unique_lock lock(mutex_);
  const bool allBusy = waiting_.size() + running_ >= threads_.size();
  if (allBusy && !addThread() && threads_.empty()) {
    lock.unlock();
    return task();
  }
  waiting_.push_back(std::move(task));
  lock.unlock();
  posted_.notify_one();
}

bool WorkQueue::addThread() {
  if (threads_.size() == maxThreads_) return false;
  try {
    threads_.emplace_back([this] { work(); });
    return true;
  } catch (const std::system_error&) {
    // Under a cap on memory or threads, the work is slower but still gets done.
    return false;
  }
}

void WorkQueue::waitUntilIdle(std::chrono::steady_clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  finished_.wait_until(lock, deadline, [this] { return waiting_.empty() && running_ == 0; });
}

void WorkQueue::work() {
  if (priority_ == Priority::Low) platform::lowerThreadPriority();
  std::unique_lock lock(mutex_);
  while (true) {
    posted_.wait(lock, [this] { return closing_ || !waiting_.empty(); });
    if (waiting_.empty()) return;
    std::function<void()> task = std::move(waiting_.front());
    waiting_.pop_front();
    ++running_;
    lock.unlock();
    task();
    task = nullptr;
    lock.lock();
    --running_;
    finished_.notify_all();
  }
}

}  // namespace relata::rpc
