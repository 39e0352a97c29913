#include "scheme/runtime/heap.h"

#include <cstring>
#include <new>

#include "platform/memory.h"

namespace relata::scheme {
namespace {

/// About a second-level cache, so that short-lived data never leaves it.
constexpr std::size_t nurseryWords = (std::size_t{1} << 20U) / sizeof(Value);
constexpr std::size_t leastWordsBeforeFullCollection = 14 * nurseryWords;
constexpr std::size_t spareWords = 4;
constexpr std::size_t regionGranule = std::size_t{2} << 20U;

std::size_t inBytes(const Value* first, const Value* last) {
  return static_cast<std::size_t>(last - first) * sizeof(Value);
}

/// Small queries stay on small pages, which start faster; large heaps fault far less on huge ones.
void useHugePagesAfterNursery(Value* region, std::size_t bytes) {
  platform::preferHugePages(region + nurseryWords, bytes - nurseryWords * sizeof(Value));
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
    void* region = platform::reserveMemory(2 * bytes + spareWords * sizeof(Value));
    if (region == nullptr) continue;
    top_ = pinned_ = young_ = base_ = static_cast<Value*>(region);
    end_ = base_ + bytes / sizeof(Value);
    threshold_ = base_ + nurseryWords;
    useHugePagesAfterNursery(base_, bytes);
    useHugePagesAfterNursery(end_, bytes);
    return;
  }
  throw std::bad_alloc();
}

Heap::~Heap() {
  platform::releaseMemory(base_, 2 * inBytes(base_, end_) + spareWords * sizeof(Value));
}

void Heap::refuse(std::size_t words) const {
  budget_.requireMemory(inBytes(base_, top_) + words * sizeof(Value));
  throw std::bad_alloc();
}

void Heap::remember(Value& field) {
  if (&field < base_ || &field >= top_) {
    changedConstants_.insert(&field);
  } else if (field.address() >= young_) {
    remembered_.push_back(&field);
    // A loop that only assigns would otherwise grow the list for ever.
    if (remembered_.size() > nurseryWords) threshold_ = top_;
  }
}

/// Where `value` will be. Its object is copied to `gathered` unless it has been already.
[[gnu::always_inline]] inline Value Heap::moved(Value value, Value*& gathered) const {
  Value* old = value.address();
  const bool inRange = value.bits() - Value::native(from_).bits() < inBytes(from_, top_);
  if (!inRange || !value.isPointer()) return value;
  const Value first = old[0];
  if (first == Value::forwarded()) return Value::fromBits(old[1].bits() | value.tag());
  const Value address = Value::native(from_ + (gathered - end_));
  const std::size_t words = Object::isHeader(first) ? Object{first}.words() : 2;
  // Four words at a time, whatever the size: the mapping ends in that many spare words.
  // By halves, which GCC copies without calling the library.
  for (std::size_t at = 0; at < words; at += spareWords) {
    constexpr std::size_t half = spareWords / 2;
    std::memmove(gathered + at, old + at, half * sizeof(Value));
    std::memmove(gathered + at + half, old + at + half, half * sizeof(Value));
  }
  gathered += words;
  old[0] = Value::forwarded();
  old[1] = address;
  return Value::fromBits(address.bits() | value.tag());
}

void Heap::trace(Value& root) {
  ++rootsTraced_;
  root = moved(root, gathered_);
}

void Heap::evacuate(Value* from) {
  from_ = from;
  gathered_ = end_;
  rootsTraced_ = 0;
  for (Roots* roots : roots_) roots->traceRoots(*this);
  for (Value* field : changedConstants_) trace(*field);

  // New addresses overlap old ones, so no field may be moved twice.
  std::sort(remembered_.begin(), remembered_.end());
  remembered_.erase(std::unique(remembered_.begin(), remembered_.end()), remembered_.end());
  for (Value* field : remembered_) {
    if (field < from_) trace(*field);
  }
  remembered_.clear();

  Value* gathered = gathered_;
  for (Value* word = end_; word < gathered; ++word) {
    // Most of the time goes in waiting for the objects that the next words lead to.
    constexpr std::ptrdiff_t wordsAhead = 24;
    if (gathered - word > wordsAhead) __builtin_prefetch(word[wordsAhead].address(), 1);
    if (!Object::isHeader(*word)) {
      *word = moved(*word, gathered);
    } else if (const Object object{*word}; holdsBytes(object.type())) {
      word += object.words() - 1;
    }
  }
  moveIdentities();
  top_ = pinned_ = young_ = std::copy(end_, gathered, from_);
}

std::uint32_t Heap::identityOf(Value value) {
  const auto [entry, isNew] = identities_.try_emplace(value.address(), lastIdentity_);
  if (isNew) {
    ++lastIdentity_;
    pin();
  }
  return entry->second;
}

/// While the objects that survive still hold their forwarding addresses.
void Heap::moveIdentities() {
  const auto first = identities_.lower_bound(from_);
  const auto last = identities_.lower_bound(top_);
  std::vector<std::pair<const Value*, std::uint32_t>> survivors;
  for (auto each = first; each != last; ++each) {
    const auto& [old, identity] = *each;
    if (old[0] == Value::forwarded()) survivors.emplace_back(old[1].address(), identity);
  }
  identities_.erase(first, last);
  identities_.insert(survivors.begin(), survivors.end());
}

std::size_t Heap::bytesInUse() const {
  constexpr std::size_t bytesPerIdentity = 64;
  std::size_t bytes = inBytes(base_, top_) + identities_.size() * bytesPerIdentity;
  for (const Roots* roots : roots_) bytes += roots->externalBytes();
  return bytes;
}

void Heap::collectYoung() {
  if (nurseriesToKeep_ > 0) {
    --nurseriesToKeep_;
    remembered_.clear();
    pinned_ = young_ = top_;
    return;
  }
  // Old garbage keeps young garbage alive, so a small old generation is always collected too.
  Value* const from = static_cast<std::size_t>(young_ - base_) <= nurseryWords / 8 ? base_ : young_;
  const auto before = static_cast<std::size_t>(top_ - from);
  evacuate(from);
  // Where nearly all survives, as in a wide search, copying is a waste: it is done only as a
  // sample.
  constexpr unsigned nurseriesPerSample = 8;
  mostSurvives_ = before >= nurseryWords && static_cast<std::size_t>(top_ - from) > before / 4 * 3;
  if (mostSurvives_) nurseriesToKeep_ = nurseriesPerSample - 1;
}

void Heap::collect() {
  collectYoung();
  // Collecting everything needs room for a second copy of what is live.
  const auto oldWords = [&] { return static_cast<std::size_t>(top_ - base_); };
  const std::size_t allowed = budget_.allowance().memoryBytes;
  if (oldWords() > (mostSurvives_ ? 2 : 1) * wordsBeforeFullCollection_ ||
      bytesInUse() + inBytes(base_, top_) > allowed) {
    evacuate(base_);
    wordsBeforeFullCollection_ = std::max(leastWordsBeforeFullCollection, 2 * oldWords());
    // A quarter to spare, or a heap that is nearly full would be copied over and over.
    const std::size_t needed = bytesInUse() + inBytes(base_, top_);
    budget_.requireMemory(needed + needed / 4);
  }
  // Many roots make a collection dear, so they make it rare.
  const auto room = static_cast<std::size_t>(end_ - top_);
  threshold_ = top_ + std::min(std::max(nurseryWords, 2 * rootsTraced_), room / 2);
}

}  // namespace relata::scheme
