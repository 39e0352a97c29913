#include "analysis/summaries/memo.h"

#include <utility>

namespace relata::analysis {

std::shared_ptr<const void> Memo::find(std::uint64_t key) {
  const std::lock_guard lock(mutex_);
  ++uses_;
  const auto found = entries_.find(key);
  if (found == entries_.end()) return nullptr;
  found->second.round = round_;
  return found->second.result;
}

void Memo::insert(std::uint64_t key, std::shared_ptr<const void> result) {
  const std::lock_guard lock(mutex_);
  entries_[key] = {std::move(result), round_};
}

void Memo::endRound() {
  const std::lock_guard lock(mutex_);
  if (entries_.size() > 2 * uses_ + 64) {
    std::erase_if(entries_, [&](const auto& entry) { return entry.second.round + 1 < round_; });
  }
  ++round_;
  uses_ = 0;
}

std::size_t Memo::size() const {
  const std::lock_guard lock(mutex_);
  return entries_.size();
}

}  // namespace relata::analysis
