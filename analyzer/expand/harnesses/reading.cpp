#include "expand/harnesses/reading.h"

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <utility>

#include "expand/core/conduct.h"
#include "expand/core/walk.h"
#include "language/failure_words.h"
#include "syntax/walk.h"

namespace relata::expand {
namespace {

using core::Expr;
using Operands = std::vector<const Expr*>;
using Action = core::Conduct::Kind;

template <class Items>
void append(Items& items, const Items& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// Where a value comes from.
struct Source {
  enum class Equality : std::uint8_t { Unknown, Holds, Fails };
  /// The expression of the use that has just this value.
  const Expr* exact = nullptr;
  /// Those that it is computed from.
  Operands operands = {};
  /// What a true value says of `equal?` on the two operands.
  Equality equality = Equality::Unknown;
  /// It is the outcome of a check, and holds no operand.
  bool isVerdict = false;
  const core::Lambda* procedure = nullptr;
  /// The earliest of the harness's own variables that it uses.
  std::size_t firstVariable = std::numeric_limits<std::size_t>::max();

  bool isGiven() const { return exact != nullptr || !operands.empty(); }
  Operands parts() const { return exact != nullptr ? Operands{exact} : operands; }
};

/// What a stretch of code is seen to do.
struct Signs {
  bool raises = false;
  bool displays = false;
  bool stores = false;
  /// Its own texts that speak of failure.
  std::vector<std::string_view> words = {};
  Operands shown = {};
  Operands used = {};

  bool complains() const { return raises || !words.empty(); }
  void add(const Signs& other) {
    raises |= other.raises;
    displays |= other.displays;
    stores |= other.stores;
    append(words, other.words);
    append(shown, other.shown);
    append(used, other.used);
  }
};

const core::Binding* bindingNamedBy(const Expr& expr) {
  const auto* name = expr.as<core::Reference>();
  return name != nullptr ? name->binding : nullptr;
}

const core::Lambda* onlyProcedureOf(const core::Binding* name) {
  if (name == nullptr || name->assigned || name->definitions.empty()) return nullptr;
  return name->definitions.back()->value->as<core::Lambda>();
}

Action actionOf(const core::Binding* callee) {
  return callee != nullptr && callee->primitive != nullptr ? conductOf(*callee->primitive).kind
                                                           : Action::Computes;
}

/// A bundled procedure, such as `eprintf`, does what the call in its body does.
Action builtInActionOf(const core::Binding* callee) {
  const core::Lambda* procedure = onlyProcedureOf(callee);
  if (procedure == nullptr || !procedure->span.isBundled()) return actionOf(callee);
  const auto* last = procedure->body->as<core::Call>();
  if (last != nullptr && actionOf(bindingNamedBy(*last->callee)) == Action::Raises)
    return Action::Raises;
  const bool displays = core::holds(*procedure->body, [](const Expr& part) {
    return actionOf(bindingNamedBy(part)) == Action::Displays;
  });
  return displays ? Action::Displays : Action::Computes;
}

/// The stretches of a format string that are printed as they stand.
std::vector<std::string_view> literalPartsOf(std::string_view text) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of("~\n", start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + (end < text.size() && text[end] == '~' ? 2 : 1);
  }
  return parts;
}

class HarnessReader {
 public:
  HarnessReader(const Program& program, const Expr& use) : program_(program), use_(use) {}

  HarnessReading read() {
    read(use_, false);
    if (!(made_.decision && made_.decision->showsFailure) &&
        (made_.timed != nullptr || made_.guarded != nullptr))
      noteFailure(signs_);
    made_.displays = signs_.displays;
    for (const Expr* operand : made_.decision ? made_.decision->operands : Operands())
      made_.usesOperands |= isIn(signs_.used, *operand);
    std::erase_if(made_.complaints, [&](std::string_view complaint) {
      return std::ranges::any_of(texts_, [&](std::string_view other) {
        const auto isOther = [&](std::string_view each) { return each.data() == other.data(); };
        return std::ranges::none_of(failureTexts_, isOther) &&
               other.find(complaint) != std::string_view::npos;
      });
    });
    return std::move(made_);
  }

 private:
  static constexpr std::size_t deepestCall = 4;
  static constexpr std::size_t mostNodes = 2000;

  bool isGiven(const Span& span) const { return span != use_.span && use_.span.contains(span); }
  bool isQuotedGiven(const Expr& expr) const {
    const auto* constant = expr.as<core::Constant>();
    if (constant == nullptr || constant->datum == nullptr || expr.span != use_.span) return false;
    bool found = false;
    walkDatum(*constant->datum,
              [&](const Datum& part) { found = found || (part.mark == 0 && isGiven(part.span)); });
    return found;
  }
  /// A macro may copy its argument.
  bool isIn(const Operands& operands, const Expr& sought) const {
    return std::ranges::any_of(operands, [&](const Expr* each) {
      return each == &sought || (isGiven(sought.span) && each->span == sought.span);
    });
  }
  void addOperands(Source& whole, const Operands& parts) const {
    for (const Expr* part : parts) {
      if (!isIn(whole.operands, *part)) whole.operands.push_back(part);
    }
  }
  void addPart(Source& whole, const Source& part) const {
    addOperands(whole, part.isVerdict && !part.operands.empty() ? part.operands : part.parts());
    whole.firstVariable = std::min(whole.firstVariable, part.firstVariable);
  }
  void bind(const core::Binding* name, Source source) {
    source.firstVariable = variableCount_++;
    if (name->assigned)
      source = {.operands = source.parts(), .firstVariable = source.firstVariable};
    variables_[name] = std::move(source);
  }

  Source read(const Expr& expr, bool isUsed) {
    if (++nodeCount_ > mostNodes) return {};
    if (isGiven(expr.span) || isQuotedGiven(expr)) {
      made_.given.push_back(&expr);
      made_.usesOperands |= !isUsed;
      return {&expr};
    }
    const std::size_t firstInner = variableCount_;
    Source source = readByKind(expr, isUsed);
    // What the template makes of the given code alone, such as a query, counts as given.
    if (expr.span == use_.span && source.exact == nullptr && source.isGiven() &&
        source.firstVariable >= firstInner) {
      source.exact = &expr;
    }
    return source;
  }

  Source readByKind(const Expr& expr, bool isUsed) {
    if (const auto* constant = expr.as<core::Constant>()) {
      if (constant->datum != nullptr) noteText(*constant->datum);
      return {};
    }
    if (const core::Binding* name = bindingNamedBy(expr)) {
      const auto found = variables_.find(name);
      return found != variables_.end() ? found->second : Source{.procedure = helperNamedBy(expr)};
    }
    if (const auto* let = expr.as<core::Let>()) {
      for (std::size_t at = 0; at < let->bindings.size(); ++at)
        bind(let->bindings[at], read(*let->values[at], true));
      return read(*let->body, isUsed);
    }
    if (const auto* sequence = expr.as<core::Sequence>()) {
      for (const Expr* item : sequence->items.first(sequence->items.size() - 1)) read(*item, false);
      return read(*sequence->items.back(), isUsed);
    }
    if (const auto* branch = expr.as<core::If>()) return readIf(*branch, isUsed);
    if (const auto* call = expr.as<core::Call>()) return readCall(*call, isUsed);
    made_.holdsTest |= expr.kind == core::Kind::Test;
    Source whole = {.procedure = expr.as<core::Lambda>()};
    if (whole.procedure != nullptr) {
      if (const Expr* given = firstGivenIn(expr)) whole.operands = {given};
      return whole;
    }
    core::forEachChild(expr, [&](const Expr& child) { addPart(whole, read(child, true)); });
    if (const auto* assignment = expr.as<core::Assign>()) {
      signs_.stores = true;
      const auto own = variables_.find(assignment->binding);
      own != variables_.end() ? addPart(own->second, whole) : noteUse(whole);
    }
    return whole;
  }

  const Expr* firstGivenIn(const Expr& expr) const {
    const Expr* first = nullptr;
    core::holds(expr, [&](const Expr& part) {
      if (isGiven(part.span)) first = &part;
      return first != nullptr;
    });
    return first;
  }

  /// The search of the project's miniKanren is no part of a harness.
  const core::Lambda* helperNamedBy(const Expr& name) const {
    const core::Lambda* procedure = usersProcedureOf(name);
    const SourceFile* search = program_.implementation.file;
    const bool isSearch = procedure != nullptr && procedure->span.file == search &&
                          search != use_.span.file && (name.generated || !calls_.empty());
    return isSearch ? nullptr : procedure;
  }

  void noteText(const Datum& datum) {
    const std::string_view text = datum.isSymbol()                  ? datum.name.text()
                                  : datum.kind == DatumKind::String ? datum.text
                                                                    : "";
    for (const std::string_view part : literalPartsOf(text)) {
      if (!speaksOfFailure(part)) continue;
      signs_.words.push_back(part);
      texts_.push_back(part);
    }
  }

  void noteUse(const Source& value) {
    if (!value.isVerdict) append(signs_.used, value.parts());
  }

  Source readIf(const core::If& branch, bool isUsed) {
    const Source condition = read(*branch.test, true);
    Source whole = {.isVerdict = true};
    addPart(whole, condition);
    const auto readArm = [&](const Expr* arm) {
      Signs outer = std::exchange(signs_, {});
      if (arm != nullptr) {
        const Source value = read(*arm, isUsed);
        whole.isVerdict &= value.isVerdict || !value.isGiven();
        addPart(whole, value);
      }
      return std::exchange(signs_, std::move(outer));
    };
    Signs yes = readArm(branch.consequent);
    Signs no = readArm(branch.alternative);
    if (condition.isGiven()) decide(condition, yes, no);
    signs_.add(yes);
    signs_.add(no);
    return whole;
  }

  /// Null when neither arm, or both, may be the failure.
  Signs* failingArm(const Source& condition, Signs& yes, Signs& no) const {
    if (yes.raises != no.raises && yes.words.empty() == no.words.empty())
      return yes.raises ? &yes : &no;
    if (yes.complains() != no.complains()) return yes.complains() ? &yes : &no;
    if (yes.complains() || condition.equality == Source::Equality::Unknown) return nullptr;
    // With no word to go by, an arm reports a difference when it alone shows both values, or when
    // it shows anything given and the other shows nothing.
    const auto showsBoth = [&](const Signs& arm) {
      return std::ranges::all_of(condition.operands,
                                 [&](const Expr* each) { return isIn(arm.shown, *each); });
    };
    const bool holds = condition.equality == Source::Equality::Holds;
    Signs& unequal = holds ? no : yes;
    const Signs& equal = holds ? yes : no;
    const bool reports =
        equal.displays ? showsBoth(unequal) && !showsBoth(equal) : !unequal.shown.empty();
    return reports ? &unequal : nullptr;
  }

  void decide(const Source& condition, Signs& yes, Signs& no) {
    using enum Decision::Basis;
    Signs* failing = failingArm(condition, yes, no);
    const bool isTruth = condition.operands.empty();
    Decision decision = {isTruth                          ? Truth
                         : condition.operands.size() == 2 ? Comparison
                                                          : Other,
                         isTruth ? condition.parts() : condition.operands, failing != nullptr};
    if (failing == nullptr && !(yes.displays || yes.stores || no.displays || no.stores)) return;
    if (failing != nullptr) {
      const auto passing = failing == &no ? Source::Equality::Holds : Source::Equality::Fails;
      if (condition.equality == passing) decision.basis = Equality;
      noteFailure(*failing);
      failing->used.clear();
    }
    if (failing != nullptr && decision.compares()) {
      ++made_.comparisonCount;
      // The conditionals around it only decide whether the test is made.
      *failing = {.displays = failing->displays};
    }
    const auto strength = [](const Decision& each) {
      return std::pair(each.showsFailure, each.basis);
    };
    if (!made_.decision || strength(*made_.decision) < strength(decision))
      made_.decision = std::move(decision);
  }

  void noteFailure(const Signs& arm) {
    made_.raises |= arm.raises;
    made_.speaksOfFailure |= !arm.words.empty() && (arm.displays || arm.raises);
    append(failureTexts_, arm.words);
    // Words that are only put away are not shown while the test runs.
    if (arm.displays || !arm.stores) append(made_.complaints, arm.words);
  }

  Source readCall(const core::Call& call, bool isUsed) {
    const bool isUse = &call == &use_ && !call.generated;
    const Source callee = isUse ? readByKind(*call.callee, true) : read(*call.callee, true);
    std::vector<Source> arguments;
    arguments.reserve(call.arguments.size());
    for (const Expr* argument : call.arguments) arguments.push_back(read(*argument, true));
    if (callee.procedure != nullptr && canEnter(*callee.procedure))
      return enter(*callee.procedure, arguments, isUsed);
    const bool callsGiven = callee.exact != nullptr && isGiven(callee.exact->span);
    if (callsGiven) {
      const auto* thunk = callee.exact->as<core::Lambda>();
      if (arguments.empty() && thunk != nullptr) return {thunk->body};
      made_.called.push_back(callee.exact);
      if (arguments.empty()) return {.operands = callee.parts(), .firstVariable = 0};
    }
    const core::Binding* name = bindingNamedBy(*call.callee);
    const core::Primitive* primitive = name != nullptr ? name->primitive : nullptr;
    if (primitive != nullptr && primitive->name == "not" && arguments.size() == 1)
      return negationOf(arguments[0]);

    Source whole;
    if (!callsGiven) addPart(whole, callee);
    for (const Source& argument : arguments) addPart(whole, argument);
    const auto isGiven = [](const Source& each) { return each.isGiven(); };
    const auto isExact = [](const Source& each) { return each.exact != nullptr; };
    const bool isData = primitive != nullptr && primitive->intrinsic != core::Intrinsic::None;
    const bool holdsValue =
        (!callsGiven && callee.isGiven()) || std::ranges::any_of(arguments, [](const Source& each) {
          return each.isGiven() && !each.isVerdict;
        });
    whole.isVerdict = !holdsValue || (!isData && std::ranges::count_if(arguments, isGiven) == 2);
    if (primitive != nullptr && primitive->name == "equal?" && whole.operands.size() == 2 &&
        std::ranges::all_of(arguments, isExact)) {
      whole.equality = Source::Equality::Holds;
    }
    noteAction(call, whole, arguments, isUsed);
    readCallbacks(name, whole, arguments, isUsed);
    return whole;
  }

  static Source negationOf(Source value) {
    using enum Source::Equality;
    if (value.equality != Unknown) value.equality = value.equality == Holds ? Fails : Holds;
    if (!value.operands.empty()) value.exact = nullptr;
    return value;
  }

  void noteAction(const core::Call& call, const Source& whole, const std::vector<Source>& arguments,
                  bool isUsed) {
    const core::Binding* name = bindingNamedBy(*call.callee);
    const core::Primitive* primitive = name != nullptr ? name->primitive : nullptr;
    const Action action = builtInActionOf(name);
    // `format` prints when it is given a port or `#t`.
    if (action == Action::Displays ||
        (!isUsed && primitive != nullptr && primitive->name == "format")) {
      signs_.displays = true;
      append(signs_.shown, whole.operands);
    } else if (action == Action::Raises) {
      const auto* status =
          call.arguments.empty() ? nullptr : call.arguments[0]->as<core::Constant>();
      const bool isZero = status != nullptr && status->datum != nullptr &&
                          status->datum->kind == DatumKind::Integer && status->datum->integer == 0;
      signs_.raises |= !isZero && (primitive == nullptr || !call.arguments.empty());
    } else if (primitive != nullptr ? primitive->hasEffect : !isUsed) {
      signs_.stores = true;
      for (const Source& argument : arguments) {
        if (argument.procedure == nullptr) noteUse(argument);
      }
    }
  }

  /// A built-in or computed procedure calls the procedures that it is handed, with parts of its
  /// other arguments.
  void readCallbacks(const core::Binding* callee, Source& whole,
                     const std::vector<Source>& arguments, bool isUsed) {
    const bool isGlobal = callee != nullptr && !isLocal(*callee);
    if (isGlobal && callee->primitive == nullptr && !callee->span.isBundled()) return;
    const Symbol name = isGlobal ? callee->name : Symbol();
    Source item;
    for (const Source& argument : arguments) {
      if (argument.procedure == nullptr) addPart(item, argument);
    }
    for (const Source& argument : arguments) {
      const Expr* given = argument.isGiven() ? argument.parts().front() : nullptr;
      if (given != nullptr && name == "make-engine") made_.timed = given;
      if (given != nullptr && (name == "%guard" || name == "with-exception-handler"))
        made_.guarded = given;
      if (argument.procedure == nullptr || !canEnter(*argument.procedure)) continue;
      const std::vector<Source> items(argument.procedure->parameters.size(), item);
      addPart(whole, enter(*argument.procedure, items, isUsed));
    }
  }

  bool canEnter(const core::Lambda& procedure) const {
    return calls_.size() < deepestCall && std::ranges::count(calls_, &procedure) == 0;
  }

  Source enter(const core::Lambda& procedure, const std::vector<Source>& arguments, bool isUsed) {
    Source rest;
    for (std::size_t at = 0; at < arguments.size(); ++at) {
      at < procedure.parameters.size() ? bind(procedure.parameters[at], arguments[at])
                                       : addPart(rest, arguments[at]);
    }
    if (procedure.rest != nullptr) bind(procedure.rest, rest);
    calls_.push_back(&procedure);
    Source result = read(*procedure.body, isUsed);
    calls_.pop_back();
    for (const Source& argument : arguments)
      result.firstVariable = std::min(result.firstVariable, argument.firstVariable);
    return result;
  }

  const Program& program_;
  const Expr& use_;
  HarnessReading made_;
  Signs signs_;
  std::unordered_map<const core::Binding*, Source> variables_;
  std::size_t variableCount_ = 0;
  std::size_t nodeCount_ = 0;
  std::vector<const core::Lambda*> calls_;
  /// All its texts that speak of failure, and those of them that are in a failing arm.
  std::vector<std::string_view> texts_;
  std::vector<std::string_view> failureTexts_;
};

}  // namespace

HarnessReading readHarness(const Program& program, const core::Expr& use) {
  return HarnessReader(program, use).read();
}

const core::Lambda* usersProcedureOf(const core::Expr& callee) {
  const core::Lambda* procedure = onlyProcedureOf(bindingNamedBy(callee));
  return procedure != nullptr && !procedure->span.isBundled() ? procedure : nullptr;
}

}  // namespace relata::expand
