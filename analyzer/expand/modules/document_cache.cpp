#include "expand/modules/document_cache.h"

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <vector>

namespace relata {
namespace {

class DocumentCache {
 public:
  /// Any version of the file at `path`.
  std::shared_ptr<const Document> find(const std::string& path) {
    const std::lock_guard lock(mutex_);
    const auto found = placeOf(path);
    if (found == documents_.end()) return nullptr;
    std::rotate(documents_.begin(), found, found + 1);
    return documents_.front();
  }

  void store(const std::shared_ptr<const Document>& document) {
    constexpr std::size_t mostDocuments = 128;
    constexpr std::size_t mostBytes = std::size_t{4} << 20U;
    const std::lock_guard lock(mutex_);
    if (const auto old = placeOf(document->file->path()); old != documents_.end()) {
      documents_.erase(old);
    }
    documents_.insert(documents_.begin(), document);
    std::size_t kept = 1;
    for (std::size_t bytes = 0; kept < std::min(documents_.size(), mostDocuments); ++kept) {
      bytes += documents_[kept]->file->text().size();
      if (bytes > mostBytes) break;
    }
    documents_.resize(kept);
  }

 private:
  using Documents = std::vector<std::shared_ptr<const Document>>;

  Documents::iterator placeOf(const std::string& path) {
    return std::ranges::find_if(documents_,
                                [&](const auto& each) { return each->file->path() == path; });
  }

  std::mutex mutex_;
  /// The most recently used first.
  Documents documents_;
};

}  // namespace

std::shared_ptr<const Document> cachedDocument(const std::shared_ptr<const SourceFile>& file) {
  // Never destroyed, since a thread may still be expanding when the process ends.
  static auto& cache = *new DocumentCache;
  std::shared_ptr<const Document> known = cache.find(file->path());
  if (known && known->file == file) return known;
  std::shared_ptr<const Document> document = readDocument(file, known.get());
  cache.store(document);
  return document;
}

}  // namespace relata
