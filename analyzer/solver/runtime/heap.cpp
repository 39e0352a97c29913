#include "solver/runtime/heap.h"

#include <sys/mman.h>

#include <cstring>
#include <new>

namespace relata::solver {
namespace {

/// About a second-level cache, so that short-lived data never leaves it.
constexpr std::size_t nurseryWords = (std::size_t{1} << 20U) / sizeof(Value);
constexpr std::size_t leastWordsBeforeFullCollection = 8 * nurseryWords;
constexpr std::size_t regionGranule = std::size_t{2} << 20U;

std::size_t inBytes(const Value* first, const Value* last) {
  return static_cast<std::size_t>(last - first) * sizeof(Value);
}

/// Small queries stay on small pages, which start faster; large heaps fault far less on huge ones.
void preferHugePages([[maybe_unused]] Value* region, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(region + nurseryWords, bytes - nurseryWords * sizeof(Value), MADV_HUGEPAGE);
#endif
}

}  // namespace

Roots::Roots(Heap& heap) : owner_(heap) { heap.roots_.push_back(this); }

Roots::~Roots() {
  std::vector<Roots*>& all = owner_.roots_;
  all.erase(std::find(all.rbegin(), all.rend(), this).base() - 1);
}

Heap::Heap(const Budget& budget)
    : wordsBeforeFullCollection_(leastWordsBeforeFullCollection), budget_(budget) {
  // Only address space is reserved here. Under a cap on it, settle for less.
  constexpr std::size_t mostGranules = std::size_t{1} << 19U;
  for (std::size_t granules =
           std::min(budget.allowance().memoryBytes / regionGranule + 2, mostGranules);
       granules > 0; granules /= 2) {
    const std::size_t bytes = granules * regionGranule;
    void* region = mmap(nullptr, 2 * bytes, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (region == MAP_FAILED) continue;
    top_ = pinned_ = young_ = base_ = static_cast<Value*>(region);
    end_ = base_ + bytes / sizeof(Value);
    threshold_ = base_ + nurseryWords;
    preferHugePages(base_, bytes);
    preferHugePages(end_, bytes);
    return;
  }
  throw std::bad_alloc();
}

Heap::~Heap() { munmap(base_, 2 * inBytes(base_, end_)); }

void Heap::refuse(std::size_t words) const {
  budget_.requireMemory(inBytes(base_, top_) + words * sizeof(Value));
  throw std::bad_alloc();
}

Value Heap::moved(Value value) {
  constexpr unsigned pointerTags = 1U << Value::PairTag | 1U << Value::VariableTag |
                                   1U << Value::GroundPairTag | 1U << Value::ObjectTag |
                                   1U << Value::UnboundTag;
  Value* old = value.address();
  if ((pointerTags >> value.tag() & 1U) == 0 || old < from_ || old >= top_) return value;
  if (old[0] != Value::forwarded()) {
    Value* copy = gathered_;
    copy[0] = old[0];
    copy[1] = old[1];
    gathered_ += 2;
    if (Object::isHeader(old[0])) {
      const std::size_t words = value.asObject().words();
      gathered_ = std::copy(old + 2, old + words, gathered_);
    }
    old[0] = Value::forwarded();
    old[1] = Value::native(from_ + (copy - end_));
  }
  return Value::fromBits(old[1].bits() | value.tag());
}

void Heap::evacuate(Value* from) {
  from_ = from;
  gathered_ = end_;
  rootsTraced_ = 0;
  for (Roots* roots : roots_) roots->traceRoots(*this);

  // New addresses overlap old ones, so no field may be moved twice.
  std::sort(remembered_.begin(), remembered_.end());
  remembered_.erase(std::unique(remembered_.begin(), remembered_.end()), remembered_.end());
  for (Value* field : remembered_) {
    if (field < from_) trace(*field);
  }
  remembered_.clear();

  for (Value* word = end_; word < gathered_;) {
    if (!Object::isHeader(*word)) {
      *word = moved(*word);
      ++word;
      continue;
    }
    const Object object{*word};
    word += object.type() < Type::Ratio ? object.words() : 1;
  }
  top_ = pinned_ = young_ = std::copy(end_, gathered_, from_);
}

std::size_t Heap::bytesInUse() const {
  std::size_t bytes = inBytes(base_, top_);
  for (const Roots* roots : roots_) bytes += roots->externalBytes();
  return bytes;
}

void Heap::collect() {
  evacuate(young_);
  // Collecting everything needs room for a second copy of what is live.
  const auto oldWords = [&] { return static_cast<std::size_t>(top_ - base_); };
  const std::size_t allowed = budget_.allowance().memoryBytes;
  if (oldWords() > wordsBeforeFullCollection_ || bytesInUse() + inBytes(base_, top_) > allowed) {
    evacuate(base_);
    wordsBeforeFullCollection_ = std::max(leastWordsBeforeFullCollection, 3 * oldWords());
    // A quarter to spare, or a heap that is nearly full would be copied over and over.
    const std::size_t needed = bytesInUse() + inBytes(base_, top_);
    budget_.requireMemory(needed + needed / 4);
  }
  // Many roots make a collection dear, so they make it rare.
  const auto room = static_cast<std::size_t>(end_ - top_);
  threshold_ = top_ + std::min(std::max(nurseryWords, 2 * rootsTraced_), room / 2);
}

}  // namespace relata::solver
