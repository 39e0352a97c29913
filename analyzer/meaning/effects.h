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
  Opaque,
};

class Effects {
 public:
  bool has(Effect effect) const { return bits_[static_cast<std::size_t>(effect)]; }
  void add(Effect effect) { bits_.set(static_cast<std::size_t>(effect)); }
  void add(Effects others) { bits_ |= others.bits_; }
  bool operator==(const Effects&) const = default;

  /// It matters when this code runs.
  bool isObservable() const {
    return has(Effect::Changes) || has(Effect::Inspects) || has(Effect::MakesVariables);
  }
  /// The same for a part of `whole`, which may hand it a procedure.
  bool isObservableIn(Effects whole) const {
    return isObservable() || (has(Effect::CallsUnknown) && whole.has(Effect::PassesEffects));
  }
  /// No goal may be moved across one that has these.
  bool fixOrder() const { return isObservable() || has(Effect::Commits); }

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
  /// Whatever procedures the program hands to it.
  bool isObservable(const core::Expr& expr);
  /// Whether its value may differ each time, or hold a logic variable that none of its local names
  /// holds.
  bool isVolatile(const core::Expr& expr);

 private:
  struct Summary;
  struct Dependent {
    Summary* summary;
    /// It has this code as a value, and does not just call it.
    bool passes;
  };
  /// Of a definition's value, a `lambda`, or an expression that was asked about.
  struct Summary {
    Effects effects;
    std::vector<Dependent> dependents;
  };

  Effects ofStoredCode();
  void addStoredCode(const core::Expr& expr, bool isValue, Effects& effects);
  Summary& summaryOf(const core::Expr& expr);
  void scan(const core::Expr& expr, Summary& summary);
  void scanName(const core::Binding& name, bool isCalled, Summary& summary);
  void depend(Summary& summary, const core::Expr& code, bool passes);

  Definitions& definitions_;
  std::unordered_map<const core::Expr*, Summary> summaries_;
  std::vector<const core::Expr*> unscanned_;
  /// Those whose dependents have yet to learn of their effects.
  std::vector<Summary*> changed_;
  std::optional<Effects> ofStoredCode_;
};

/// Whether `expr`, or a definition before the form `end` that it reaches, reads anything that can
/// be changed.
bool readsState(const Program& program, const core::Expr& expr, std::size_t end = none);

/// Both analyses of one program.
struct CodeAnalysis {
  explicit CodeAnalysis(const Program& program) : definitions(program) {}

  Definitions definitions;
  EffectAnalysis effects{definitions};
};

}  // namespace relata::meaning
