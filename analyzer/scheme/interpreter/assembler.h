#pragma once

#include <optional>
#include <span>
#include <vector>

#include "scheme/interpreter/instruction.h"

namespace relata::scheme {

/// Lays out the words of one procedure. It leaves out a jump to the next instruction.
class Assembler {
 public:
  enum class Label : std::uint32_t {};

  /// Where a callee's frame starts. It is the last operand of its instruction.
  struct CalleeFrame {
    Register start;
  };

  Label newLabel();
  /// Gives false when control cannot get here.
  bool place(Label label);
  void jump(Label label);

  /// `source` is what an error in the instruction points at.
  template <class... Operands>
  void emit(const core::Expr* source, Op op, const Operands&... operands) {
    begin(source, op);
    (append(operands), ...);
  }
  /// Says that the last instruction never goes on to the next.
  void endFlow() {
    reachable_ = false;
    instructions_.back().goesOn = false;
  }

  Code finish();

 private:
  struct Place {
    std::size_t instruction = 0;
    bool used = false;
  };
  struct Instruction {
    std::size_t offset;
    /// A bit for each operand that may be one of the first registers.
    Word mentioned = 0;
    bool goesOn = true;
    bool calls = false;
    /// Where it may jump, which is its first operand.
    std::optional<Label> target = std::nullopt;
  };

  void begin(const core::Expr* source, Op op);
  void flushJump();
  void append(Word word);
  void append(Type type) { code_.words.push_back(static_cast<Word>(type)); }
  void append(CalleeFrame frame);
  void append(Value value);
  void append(const void* pointer) { append(Value::native(pointer)); }
  void append(Label label);
  void append(std::span<const Register> registers);
  std::size_t numberOf(Label label) const {
    return places_[static_cast<std::size_t>(label)].instruction;
  }
  void markDeadRegisters();

  Code code_;
  std::vector<Place> places_;
  std::vector<Instruction> instructions_;
  std::optional<Label> pendingJump_;
  bool reachable_ = true;
};

}  // namespace relata::scheme
