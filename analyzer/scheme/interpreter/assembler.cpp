#include "scheme/interpreter/assembler.h"

#include <array>
#include <limits>
#include <utility>

namespace relata::scheme {

Assembler::Label Assembler::newLabel() {
  places_.emplace_back();
  return static_cast<Label>(places_.size() - 1);
}

bool Assembler::place(Label label) {
  Place& placed = places_[static_cast<std::size_t>(label)];
  if (pendingJump_ == label) {
    pendingJump_.reset();
    reachable_ = true;
  } else if (placed.used) {
    flushJump();
    reachable_ = true;
  }
  placed.instruction = instructions_.size();
  return reachable_;
}

void Assembler::jump(Label label) {
  if (std::exchange(reachable_, false)) pendingJump_ = label;
}

void Assembler::flushJump() {
  if (const std::optional<Label> label = std::exchange(pendingJump_, std::nullopt))
    emit(nullptr, Op::Jump, *label);
}

void Assembler::begin(const core::Expr* source, Op op) {
  flushJump();
  instructions_.push_back({.offset = code_.words.size(), .goesOn = op != Op::Jump});
  if (source != nullptr) code_.sources.push_back({code_.words.size(), source});
  code_.words.push_back(static_cast<Word>(op));
}

void Assembler::append(Word word) {
  if (word < std::numeric_limits<Word>::digits) instructions_.back().mentioned |= Word{1} << word;
  code_.words.push_back(word);
}

void Assembler::append(CalleeFrame frame) {
  instructions_.back().calls = true;
  code_.words.insert(code_.words.end(), {0, frame.start});
}

void Assembler::append(Value value) {
  for (const Word half : std::bit_cast<std::array<Word, 2>>(value)) code_.words.push_back(half);
}

void Assembler::append(Label label) {
  places_[static_cast<std::size_t>(label)].used = true;
  instructions_.back().target = label;
  code_.words.push_back(0);
}

void Assembler::append(std::span<const Register> registers) {
  code_.words.push_back(static_cast<Word>(registers.size()));
  for (const Register each : registers) append(each);
}

/// A register counts as live wherever an instruction that mentions it can be reached.
void Assembler::markDeadRegisters() {
  const std::size_t count = instructions_.size() - 1;
  std::vector<Word> live(count + 1);
  for (bool hasGrown = true; std::exchange(hasGrown, false);) {
    for (std::size_t at = count; at-- > 0;) {
      const Instruction& now = instructions_[at];
      const Word before = now.mentioned | (now.goesOn ? live[at + 1] : 0) |
                          (now.target ? live[numberOf(*now.target)] : 0);
      hasGrown = std::exchange(live[at], before) != before || hasGrown;
    }
  }
  for (std::size_t at = 0; at < count; ++at) {
    if (instructions_[at].calls) code_.words[instructions_[at + 1].offset - 2] = ~live[at + 1];
  }
}

Code Assembler::finish() {
  flushJump();
  instructions_.push_back({code_.words.size()});
  for (const Instruction& now : instructions_) {
    if (!now.target) continue;
    code_.words[now.offset + 1] =
        static_cast<Word>(instructions_[numberOf(*now.target)].offset - now.offset);
  }
  markDeadRegisters();
  return std::move(code_);
}

}  // namespace relata::scheme
