#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/scheme/instruction.h"

namespace relata::solver {

/// Lays out the words of one procedure. It leaves out a jump to the next instruction.
class Assembler {
 public:
  enum class Label : std::uint32_t {};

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
  void endFlow() { reachable_ = false; }

  Code finish();

 private:
  struct Place {
    std::size_t offset = 0;
    bool used = false;
  };
  struct Use {
    Label label;
    std::size_t instruction;
    std::size_t operand;
  };

  void begin(const core::Expr* source, Op op);
  void flushJump();
  void append(Word word) { code_.words.push_back(word); }
  void append(Type type) { append(static_cast<Word>(type)); }
  void append(Value value);
  void append(const void* pointer) { append(Value::native(pointer)); }
  void append(Label label);
  void append(std::span<const Register> registers);

  Code code_;
  std::vector<Place> places_;
  std::vector<Use> uses_;
  std::size_t instruction_ = 0;
  std::optional<Label> pendingJump_;
  bool reachable_ = true;
};

}  // namespace relata::solver
