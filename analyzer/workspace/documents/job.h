#pragma once

#include <cstddef>
#include <functional>
#include <stop_token>

#include "base/budget.h"

namespace relata::workspace {

inline void throwIfCancelled(const std::stop_token& cancellation) {
  if (cancellation.stop_requested()) {
    throw BudgetExhausted(BudgetExhausted::Cause::Cancelled, "the request was cancelled");
  }
}

/// How work over many files is watched and stopped.
struct Job {
  std::stop_token cancellation = {};
  std::function<void(std::size_t done, std::size_t total)> progress = {};

  /// Throws `BudgetExhausted` once cancelled.
  void reach(std::size_t done, std::size_t total) const {
    throwIfCancelled(cancellation);
    if (progress) progress(done, total);
  }
};

}  // namespace relata::workspace
