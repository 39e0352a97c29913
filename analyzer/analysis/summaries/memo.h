#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <unordered_map>

namespace relata::analysis {

/// Results by the hash of all that they depend on. A key must also tell the type of its result.
class Memo {
 public:
  template <class Result, class Compute>
  std::shared_ptr<const Result> get(std::uint64_t key, Compute&& compute) {
    if (std::shared_ptr<const void> known = find(key)) {
      return std::static_pointer_cast<const Result>(std::move(known));
    }
    auto result = std::make_shared<const Result>(compute());
    insert(key, result);
    return result;
  }

  /// Ends one analysis. Once enough results are stale, drops those that the last two did not use.
  void endRound();
  std::size_t size() const;

 private:
  struct Entry {
    std::shared_ptr<const void> result;
    std::uint64_t round = 0;
  };

  std::shared_ptr<const void> find(std::uint64_t key);
  void insert(std::uint64_t key, std::shared_ptr<const void> result);

  mutable std::mutex mutex_;
  std::unordered_map<std::uint64_t, Entry> entries_;
  std::uint64_t round_ = 0;
  std::size_t uses_ = 0;
};

/// Computes without remembering when there is no memo.
template <class Result, class Compute>
std::shared_ptr<const Result> remembered(Memo* memo, std::uint64_t key, Compute&& compute) {
  return memo != nullptr ? memo->get<Result>(key, compute)
                         : std::make_shared<const Result>(compute());
}

}  // namespace relata::analysis
