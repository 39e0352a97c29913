#include "solver/scheme/assembler.h"

#include <array>
#include <utility>

namespace relata::solver {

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
  placed.offset = code_.words.size();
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
  instruction_ = code_.words.size();
  if (source != nullptr) code_.sources.push_back({instruction_, source});
  append(static_cast<Word>(op));
}

void Assembler::append(Value value) {
  for (const Word half : std::bit_cast<std::array<Word, 2>>(value)) append(half);
}

void Assembler::append(Label label) {
  places_[static_cast<std::size_t>(label)].used = true;
  uses_.push_back({label, instruction_, code_.words.size()});
  append(Word{0});
}

void Assembler::append(std::span<const Register> registers) {
  append(static_cast<Word>(registers.size()));
  code_.words.insert(code_.words.end(), registers.begin(), registers.end());
}

Code Assembler::finish() {
  flushJump();
  for (const Use& use : uses_) {
    code_.words[use.operand] =
        static_cast<Word>(places_[static_cast<std::size_t>(use.label)].offset - use.instruction);
  }
  return std::move(code_);
}

}  // namespace relata::solver
