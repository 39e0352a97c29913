#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "meaning/definitions.h"

namespace relata::meaning {

/// Something that evaluating code, or running the goal that it gives, may do.
enum class Effect : std::uint8_t {
  Changes,         ///< writes output or changes state
  Inspects,        ///< asks `var?`, and so sees how far the search has got
  MakesVariables,  ///< with `var`, which can share one between queries
  Commits,         ///< `conda`, `condu` or one of their kin
  Projects,
  CallsUnknown,   ///< calls a procedure that it was handed
  PassesEffects,  ///< hands on a procedure that is observable
  ReadsAssigned,  ///< reads a target of `set!`
  ReadsData,      ///< reads a global that is no procedure
  MakesData,      ///< of a kind that the program changes in place
  Resumes,        ///< calls a continuation
  Opaque,
};

/// The state that code may read, and change for the top-level forms after it. Each is a set of
/// places, in which several variables may share one.
struct StateUse {
  using Places = std::uint64_t;
  /// All code reads `everywhere`. `data` is the objects that variables lead to.
  static constexpr Places everywhere = 1, data = 2, newNames = 4, all = ~Places{0};
  static Places placeOf(const core::Binding& variable) { return Places{8} << (variable.id % 61); }

  Places reads = 0;
  Places writes = 0;

  bool sees(const StateUse& earlier) const { return (earlier.writes & (reads | everywhere)) != 0; }
  void add(const StateUse& other) {
    reads |= other.reads;
    writes |= other.writes;
  }
  bool operator==(const StateUse&) const = default;
};

class Effects {
 public:
  bool has(Effect effect) const { return bits_[static_cast<std::size_t>(effect)]; }
  void add(Effect effect) { bits_.set(static_cast<std::size_t>(effect)); }
  void add(const Effects& others) {
    bits_ |= others.bits_;
    state.add(others.state);
  }
  bool operator==(const Effects&) const = default;

  /// It matters when this code runs.
  bool isObservable() const {
    return has(Effect::Changes) || has(Effect::Inspects) || has(Effect::MakesVariables);
  }
  /// The same for a part of `whole`, which may hand it a procedure.
  bool isObservableIn(const Effects& whole) const {
    return isObservable() || (has(Effect::CallsUnknown) && whole.has(Effect::PassesEffects));
  }
  /// No goal may be moved across one that has these.
  bool fixOrder() const { return isObservable() || has(Effect::Commits); }

  StateUse state;

 private:
  std::bitset<16> bits_;
};

/// The one account of what Scheme code may do, through every definition that it names. It works on
/// demand, in time linear in the code that is reached, for one thread at a time.
class EffectAnalysis {
 public:
  explicit EffectAnalysis(Definitions& definitions) : definitions_(definitions) {}

  Effects of(const core::Expr& expr);
  /// Includes what the query may be handed by code that it does not name.
  Effects ofQuery(const core::Expr& query);
  /// What evaluating `expr` does to the state that outlasts a top-level form.
  StateUse stateUseOf(const core::Expr& expr);
  /// Whatever procedures the program hands to it.
  bool isObservable(const core::Expr& expr);
  /// Whether its value may differ each time, or hold a logic variable that none of its local names
  /// holds.
  bool isVolatile(const core::Expr& expr);

 private:
  struct Summary;
  /// How code uses other code: it calls it, has it as a value, or reads the global that it defines.
  enum class Link : std::uint8_t { Calls, Passes, ReadsResult };
  struct Dependent {
    Summary* summary;
    Link link;
  };
  /// Of a definition's value, a `lambda`, or an expression that was asked about.
  struct Summary {
    Effects effects;
    std::vector<Dependent> dependents;
  };

  Effects ofStoredCode();
  StateUse::Places stateWrittenAnywhere();
  void addStoredCode(const core::Expr& expr, bool isValue, Effects& effects);
  Summary& summaryOf(const core::Expr& expr);
  void scan(const core::Expr& expr, Summary& summary);
  void scanName(const core::Binding& name, const core::Call* call, Summary& summary);
  void scanValue(const core::Expr& value, Link link, Summary& summary);
  void depend(Summary& summary, const core::Expr& code, Link link);
  static bool inherit(Effects& effects, const Effects& from, Link link);

  Definitions& definitions_;
  std::unordered_map<const core::Expr*, Summary> summaries_;
  std::vector<const core::Expr*> unscanned_;
  /// Those whose dependents have yet to learn of their effects.
  std::vector<Summary*> changed_;
  std::optional<Effects> ofStoredCode_;
  std::optional<StateUse::Places> writtenAnywhere_;
};

/// Both analyses of one program.
struct CodeAnalysis {
  explicit CodeAnalysis(const Program& program) : definitions(program) {}

  Definitions definitions;
  EffectAnalysis effects{definitions};
};

}  // namespace relata::meaning
