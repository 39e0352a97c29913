#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "base/budget.h"
#include "scheme/runtime/value.h"

namespace relata::scheme {

class Heap;

/// Something that holds values across collections. It is a root for as long as it lives.
class Roots {
 public:
  explicit Roots(Heap& heap);
  virtual ~Roots();
  Roots(const Roots&) = delete;
  Roots& operator=(const Roots&) = delete;

  /// Passes each of its values to `Heap::trace`, once.
  virtual void traceRoots(Heap& heap) = 0;
  /// What it holds outside the heap, which counts against the memory allowance.
  virtual std::size_t externalBytes() const { return 0; }

 private:
  Heap& owner_;
};

/// One region with a bump pointer and a generational, copying collector.
///
/// Survivors slide to the bottom and new objects go above them, so a higher address always means
/// a younger object. The search relies on that to skip the trail and to take back what a failed
/// branch allocated. Allocation never collects: values move only inside `collect`, which callers
/// reach at points where all that they hold is in some `Roots`. Pointers to outside the region
/// are left alone, which is how constants stay where they are.
class Heap {
 public:
  explicit Heap(const Budget& budget);
  ~Heap();
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;

  [[gnu::always_inline]] Value* allocate(std::size_t words) {
    if (words > static_cast<std::size_t>(end_ - top_)) [[unlikely]] {
      refuse(words);
    }
    return std::exchange(top_, top_ + words);
  }

  /// For cells that no variable is ever bound to, such as the lists inside a constraint.
  [[gnu::always_inline]] Value bookkeepingPair(Value car, Value cdr) {
    return makePair(car, cdr, Value::PairTag);
  }

  [[gnu::always_inline]] Value cons(Value car, Value cdr) {
    if (car.isVariable()) car.asVariable().set(Variable::embeddedFlag);
    if (cdr.isVariable()) cdr.asVariable().set(Variable::embeddedFlag);
    const bool open = car.mayHoldVariables() || cdr.mayHoldVariables();
    return makePair(car, cdr, open ? Value::PairTag : Value::GroundPairTag);
  }

  [[gnu::always_inline]] Value variable(std::uint64_t age) {
    Value* words = allocate(2);
    words[0] = Value::unbound();
    words[1] = Value::fromBits(age << Variable::ageShift);
    return Value::tagged(words, Value::VariableTag);
  }

  /// The caller fills in every field before the next collection.
  [[gnu::always_inline]] Value object(Type type, std::size_t length, std::uint32_t detail = 0) {
    Value* words = allocate(Object::wordsFor(type, length));
    words[0] = Object::headerOf(type, length, detail);
    words[1] = Value::fixnum(0);
    return Value::tagged(words, Value::ObjectTag);
  }

  Value object(Type type, Values fields, std::uint32_t detail = 0) {
    const Value made = object(type, fields.size(), detail);
    for (Value* field = made.asObject().fields(); const Value value : fields) *field++ = value;
    return made;
  }

  /// Changes a field of an object that may be older than `value`, or a constant.
  void assign(Value& field, Value value) {
    field = value;
    if (value.isPointer() && (&field < young_ || &field >= top_)) remember(field);
    pin();
  }
  bool contains(Value value) const { return value.address() >= base_ && value.address() < top_; }

  const Value* top() const { return top_; }
  /// Everything allocated so far may now be referred to for good, so `rewind` keeps it.
  void pin() { pinned_ = top_; }
  const Value* pinned() const { return pinned_; }
  /// Frees what was allocated since `top()` was `mark`, which nothing may refer to any more.
  void rewind(const Value* mark) { top_ = base_ + (std::max<const Value*>(mark, pinned_) - base_); }

  /// A number for the object at `value`, which follows it through collections and does not keep it
  /// alive. For pairs and strings, which have no room for one.
  std::uint32_t identityOf(Value value);

  /// With garbage, and with what the roots hold outside the heap.
  std::size_t bytesInUse() const;
  bool wantsCollection() const { return top_ >= threshold_; }
  /// Afterwards the whole heap is pinned, and earlier marks mean nothing.
  void collect();

  /// For `Roots`, during a collection.
  bool collectingAll() const { return from_ == base_; }
  void trace(Value& root);
  void trace(std::span<Value> roots) {
    for (Value& root : roots) trace(root);
  }
  /// For a field that was changed without `assign`. Naming one twice is harmless.
  void traceField(Value& field) { remembered_.push_back(&field); }

 private:
  friend class Roots;

  [[gnu::always_inline]] Value makePair(Value car, Value cdr, Value::Tag tag) {
    Value* words = allocate(2);
    words[0] = car;
    words[1] = cdr;
    return Value::tagged(words, tag);
  }
  [[noreturn]] void refuse(std::size_t words) const;
  void remember(Value& field);
  Value moved(Value value, Value*& gathered) const;
  void evacuate(Value* from);
  void moveIdentities();
  void collectYoung();

  Value* top_ = nullptr;
  Value* end_ = nullptr;
  Value* pinned_ = nullptr;
  Value* threshold_ = nullptr;
  Value* young_ = nullptr;
  Value* base_ = nullptr;
  /// During a collection, survivors of [from_, top_) gather at the start of a second region,
  /// which lies at `end_`, under the addresses that they will have once they slide to `from_`.
  Value* from_ = nullptr;
  Value* gathered_ = nullptr;
  std::size_t rootsTraced_ = 0;
  std::size_t wordsBeforeFullCollection_ = 0;
  /// In the last collection of a full nursery. So many more then grow old without being copied.
  bool mostSurvives_ = false;
  unsigned nurseriesToKeep_ = 0;
  const Budget& budget_;
  std::vector<Roots*> roots_;
  std::vector<Value*> remembered_;
  /// Fields outside the region that have been made to point into it.
  std::unordered_set<Value*> changedConstants_;
  std::map<const Value*, std::uint32_t> identities_;
  std::uint32_t lastIdentity_ = 0;
};

/// Values held by C++ code across a collection.
class RootedValues final : public Roots {
 public:
  explicit RootedValues(Heap& heap, std::vector<Value> initial = {})
      : Roots(heap), values(std::move(initial)) {}
  void traceRoots(Heap& heap) override { heap.trace(values); }
  std::size_t externalBytes() const override { return values.size() * sizeof(Value); }

  std::vector<Value> values;
};

}  // namespace relata::scheme
