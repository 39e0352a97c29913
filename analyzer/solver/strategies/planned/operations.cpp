#include "solver/strategies/planned/operations.h"

#include <algorithm>
#include <utility>

namespace relata::solver {
namespace {

/// Whether an instruction only sets new registers or fails, so that a choice point can wait for it.
bool isShallowTest(const GoalInstruction& instruction) {
  using enum GoalInstruction::Op;
  const GoalInstruction::Op op = instruction.op;
  return op == Build || op == Match || op == MatchMore || op == Constrain || op == UnifyChecked ||
         op == Global || op == Fail;
}

}  // namespace

class OperationCode::Translator {
 public:
  Translator(OperationCode& code, const CompiledRelation& relation, Translated& result)
      : owner_(code),
        relation_(relation),
        result_(result),
        code_(result.operations),
        starts_(relation.code.size()),
        isTried_(relation.code.size()) {}

  void translate() {
    for (const GoalInstruction& instruction : relation_.code) {
      owner_.runtime_.spend();
      starts_[numberOf(&instruction)] = code_.size();
      nextTemporary_ = static_cast<Register>(relation_.slotCount);
      isTrying_ = isTrying_ || isTried_[numberOf(&instruction)];
      if (!isShallowTest(instruction) && std::exchange(isTrying_, false)) add({Kind::Save});
      translate(instruction);
      owner_.registerCount_ =
          std::max(owner_.registerCount_, static_cast<std::size_t>(nextTemporary_));
    }
    link();
  }

 private:
  using Kind = DepthFirstOperation::Kind;
  using Register = DepthFirstOperation::Register;
  using Op = GoalInstruction::Op;

  /// A field of the operation `from` that is to lead to an instruction, or to an operation.
  struct Link {
    std::size_t from;
    const DepthFirstOperation* DepthFirstOperation::*field;
    const GoalInstruction* instruction = nullptr;
    std::size_t operation = 0;
  };

  static Register in(Slot slot) { return static_cast<Register>(slot); }
  std::size_t numberOf(const GoalInstruction* instruction) const {
    return static_cast<std::size_t>(instruction - relation_.code.data());
  }
  std::size_t add(const DepthFirstOperation& operation) {
    code_.push_back(operation);
    return code_.size() - 1;
  }
  void addJump(const DepthFirstOperation& jump, const GoalInstruction* to) {
    links_.push_back({add(jump), &DepthFirstOperation::target, to});
  }

  void translate(const GoalInstruction& now) {
    switch (now.op) {
      case Op::Build:
        return buildInto(in(now.slot), now.operands[0]);
      case Op::Resolve:
        return addComputation(Kind::Resolve, now);
      case Op::Primitive:
        return translatePrimitive(now);
      case Op::Global:
      case Op::Evaluate:
        add({.kind = now.op == Op::Global ? Kind::Global : Kind::Evaluate, .source = &now});
        return;
      case Op::Match:
      case Op::MatchMore:
        return match(in(now.slot), now.operands[0]);
      case Op::UnifyChecked:
      case Op::Constrain:
      case Op::CountCall:
        add({.kind = Kind::Test, .source = &now});
        return;
      case Op::Fail:
        isTrying_ = false;
        add({Kind::Fail});
        return;
      case Op::Jump:
        return addJump({Kind::Jump}, now.target);
      case Op::JumpIfFalse:
        return addJump({Kind::JumpIfFalse, build(now.operands[0])}, now.target);
      case Op::Choose:
        return translateChoice(now);
      case Op::Call:
      case Op::TailCall:
      case Op::CallValue:
      case Op::TailCallValue:
        return translateCall(now);
      case Op::Return:
        add({Kind::Return});
        return;
      case Op::Answer:
        add({Kind::Answer, build(now.operands[0])});
        return;
      // Code with no turns, no ages and no committed choice has none of these but the first.
      case Op::Cover:
      case Op::ReserveAges:
      case Op::Pause:
      case Op::JoinFairly:
      case Op::Yield:
      case Op::Commit:
        return;
    }
  }

  // Terms.

  Register build(const Pattern& pattern) {
    if (pattern.kind == Pattern::Kind::Register) return in(pattern.slot);
    if (pattern.isFirstUse()) {
      add({Kind::NewVariable, in(pattern.slot)});
      return in(pattern.slot);
    }
    if (pattern.kind != Pattern::Kind::Pair) return owner_.registerOf(pattern.constant);
    const Register pair = nextTemporary_++;
    buildInto(pair, pattern);
    return pair;
  }

  void buildInto(Register into, const Pattern& pattern) {
    if (pattern.kind == Pattern::Kind::Pair) {
      add({Kind::Cons, into, build(pattern.parts[0]), build(pattern.parts[1])});
    } else if (const Register from = build(pattern); from != into) {
      add({Kind::Move, into, from});
    }
  }

  void match(Register term, const Pattern& pattern) {
    if (pattern.kind == Pattern::Kind::Pair) return matchPair(term, pattern);
    if (pattern.kind == Pattern::Kind::Atom) {
      add({.kind = Kind::UnifyAtom, .a = term, .atom = pattern.constant});
    } else if (!pattern.isFirstUse()) {
      add({Kind::Unify, term, build(pattern)});
    } else if (term != in(pattern.slot)) {
      add({Kind::Move, in(pattern.slot), term});
    }
  }

  void matchPair(Register term, const Pattern& pair) {
    const Pattern& car = pair.parts[0];
    const Pattern& cdr = pair.parts[1];
    if (car.kind == Pattern::Kind::Register && cdr.isFirstUse()) {
      add({Kind::UnifyCons, term, in(car.slot), in(cdr.slot)});
      return;
    }
    const Register head = car.isFirstUse() ? in(car.slot) : nextTemporary_++;
    const Register tail = cdr.isFirstUse() ? in(cdr.slot) : nextTemporary_++;
    const std::size_t split =
        add({.kind = Kind::Split, .a = term, .b = head, .c = tail, .pattern = &pair});
    match(head, car);
    match(tail, cdr);
    links_.push_back({split, &DepthFirstOperation::target, nullptr, code_.size()});
  }

  // Arithmetic.

  /// An operand that has to be built stands as absent, which leaves the work to `source`.
  void addComputation(Kind kind, const GoalInstruction& now, bool swaps = false) {
    const auto registerOf = [&](const Pattern& operand) {
      const bool isBuilt = operand.kind == Pattern::Kind::Pair || operand.isFirstUse();
      return isBuilt ? owner_.registerOf(Value::absent()) : build(operand);
    };
    const Register first = registerOf(now.operands.front());
    const Register last = registerOf(now.operands.back());
    add({.kind = kind,
         .a = in(now.slot),
         .b = swaps ? last : first,
         .c = swaps ? first : last,
         .source = &now});
  }

  void translatePrimitive(const GoalInstruction& now) {
    switch (now.shortcut) {
      case FixnumOperation::None:
        add({.kind = Kind::Primitive, .source = &now});
        return;
      case FixnumOperation::Add:
        return addComputation(Kind::Add, now);
      case FixnumOperation::Subtract:
        return addComputation(Kind::Subtract, now);
      case FixnumOperation::Absolute:
        return addComputation(Kind::Absolute, now);
      case FixnumOperation::Equal:
      case FixnumOperation::Less:
      case FixnumOperation::Greater:
        addComputation(now.shortcut == FixnumOperation::Equal ? Kind::Equal : Kind::Less, now,
                       now.shortcut == FixnumOperation::Greater);
        links_.push_back({code_.size() - 1, &DepthFirstOperation::target, &now + 1});
        links_.push_back({code_.size() - 1, &DepthFirstOperation::other, &now + 1});
    }
  }

  // Choices and calls.

  void translateChoice(const GoalInstruction& choice) {
    constexpr std::size_t mostClausesTried = 4;
    if (const TwoWaySwitch* both = choice.twoWay) {
      const std::size_t at = add({.kind = Kind::Switch,
                                  .a = in(both->slot),
                                  .b = nextTemporary_++,
                                  .c = nextTemporary_++,
                                  .atom = both->atom});
      links_.push_back({at, &DepthFirstOperation::target, both->onPair->entry});
      links_.push_back({at, &DepthFirstOperation::other, both->onAtom->entry});
    } else if (!choice.clauses.empty() && choice.clauses.size() <= mostClausesTried &&
               std::ranges::all_of(choice.clauses.subspan(1), [](const ClauseCode& clause) {
                 return clause.guards.empty();
               })) {
      return translateTries(choice);
    } else if (choice.clauses.size() == 2) {
      addJump({.kind = Kind::Guard, .source = &choice}, choice.clauses.front().entry);
      return translateTries(choice);
    }
    add({.kind = Kind::Choose, .source = &choice, .live = choice.live});
    choices_.push_back(code_.size() - 1);
  }

  /// Tries the clauses in turn, which costs less than testing their guards first.
  void translateTries(const GoalInstruction& choice) {
    const std::size_t count = choice.clauses.size();
    for (std::size_t at = 0; at + 1 < count; ++at) {
      const GoalInstruction* entry = choice.clauses[at].entry;
      isTried_[numberOf(entry)] = true;
      const std::size_t attempt = add({.kind = Kind::Try, .live = choice.live});
      links_.push_back({attempt, &DepthFirstOperation::target, entry});
      if (at + 2 < count) {
        links_.push_back({attempt, &DepthFirstOperation::other, nullptr, attempt + 1});
      } else {
        links_.push_back({attempt, &DepthFirstOperation::other, choice.clauses.back().entry});
      }
    }
  }

  void translateCall(const GoalInstruction& now) {
    const bool isDirect = now.op == Op::Call || now.op == Op::TailCall;
    std::vector<Register> arguments;
    arguments.reserve(now.operands.size());
    for (const Pattern& operand : now.operands) arguments.push_back(build(operand));
    if (now.op == Op::Call || now.op == Op::CallValue)
      addJump({.kind = Kind::Continue, .live = (&now + 1)->live}, &now + 1);
    if (!isDirect) {
      add({Kind::CallValue, arguments.front()});
      return;
    }
    // The later arguments pass through temporaries that no argument is to be put in.
    constexpr auto direct = static_cast<Register>(DepthFirstOperation::mostDirectArguments);
    const auto count = static_cast<Register>(arguments.size());
    if (count > direct) {
      const Register staging = std::max(nextTemporary_, count);
      nextTemporary_ = staging + count;
      for (Register at = 0; at < count; ++at) {
        Register& argument = arguments[static_cast<std::size_t>(at)];
        if (argument < direct || argument >= count || argument == at) continue;
        add({Kind::Move, staging + at, std::exchange(argument, staging + at)});
      }
      for (Register at = direct; at < count; ++at) {
        const Register argument = arguments[static_cast<std::size_t>(at)];
        if (argument != at) add({Kind::Move, at, argument});
      }
    }
    arguments.resize(DepthFirstOperation::mostDirectArguments);
    add({.kind = Kind::Call,
         .a = arguments[0],
         .b = arguments[1],
         .c = arguments[2],
         .d = arguments[3],
         .source = &now});
  }

  // Linking.

  void link() {
    for (const Link& each : links_) {
      code_[each.from].*each.field =
          &code_[each.instruction != nullptr ? starts_[numberOf(each.instruction)]
                                             : each.operation];
    }
    for (const std::size_t at : choices_) {
      std::vector<const DepthFirstOperation*>& entries = result_.entries.emplace_back();
      for (const ClauseCode& clause : code_[at].source->clauses)
        entries.push_back(&code_[starts_[numberOf(clause.entry)]]);
      code_[at].entries = entries.data();
    }
    // Jumps go forward, so the code that one leads to has had its turn.
    for (auto operation = code_.rbegin(); operation != code_.rend(); ++operation)
      shorten(*operation);
  }

  /// Takes over what the operation at its target would do first.
  static void shorten(DepthFirstOperation& operation) {
    if (operation.kind == Kind::Jump && operation.target->kind == Kind::Call) {
      operation = *operation.target;
    } else if (operation.kind == Kind::Switch) {
      const DepthFirstOperation& split = *operation.target;
      if (split.kind == Kind::Split && split.a == operation.a) {
        operation.b = split.b;
        operation.c = split.c;
        ++operation.target;
      }
      const DepthFirstOperation& unify = *operation.other;
      if (unify.kind == Kind::UnifyAtom && unify.a == operation.a && unify.atom == operation.atom)
        ++operation.other;
    } else if (operation.kind == Kind::Equal || operation.kind == Kind::Less) {
      const DepthFirstOperation& next = *operation.target;
      if (next.kind == Kind::JumpIfFalse && next.a == operation.a) {
        operation.target = next.target;
        ++operation.other;
      }
    }
    for (const DepthFirstOperation** link : {&operation.target, &operation.other}) {
      while (*link != nullptr && (*link)->kind == Kind::Jump) *link = (*link)->target;
    }
  }

  OperationCode& owner_;
  const CompiledRelation& relation_;
  Translated& result_;
  std::vector<DepthFirstOperation>& code_;
  /// For each instruction: its first operation, and whether a `Try` leads to it.
  std::vector<std::size_t> starts_;
  std::vector<bool> isTried_;
  std::vector<Link> links_;
  std::vector<std::size_t> choices_;
  Register nextTemporary_ = 0;
  /// Between a `Try` and its `Save`.
  bool isTrying_ = false;
};

const DepthFirstOperation* OperationCode::entryOf(const CompiledRelation& relation) {
  if (const auto known = relations_.find(&relation); known != relations_.end())
    return known->second.operations.data();
  std::vector<const CompiledRelation*> added{&relation};
  relations_[&relation];
  for (std::size_t at = 0; at < added.size(); ++at) {
    Translated& translated = relations_[added[at]];
    Translator(*this, *added[at], translated).translate();
    for (const DepthFirstOperation& operation : translated.operations) {
      if (operation.kind != DepthFirstOperation::Kind::Call) continue;
      const CompiledRelation* callee = operation.source->goal->callee;
      if (relations_.try_emplace(callee).second) added.push_back(callee);
    }
  }
  for (const CompiledRelation* each : added) {
    for (DepthFirstOperation& operation : relations_[each].operations) {
      if (operation.kind == DepthFirstOperation::Kind::Call)
        operation.target = relations_[operation.source->goal->callee].operations.data();
    }
  }
  return relations_[&relation].operations.data();
}

DepthFirstOperation::Register OperationCode::registerOf(Value constant) {
  const auto [known, isNew] = constantRegisters_.try_emplace(
      constant.bits(), -1 - static_cast<DepthFirstOperation::Register>(constants_.size()));
  if (isNew) constants_.push_back(constant);
  return known->second;
}

}  // namespace relata::solver
