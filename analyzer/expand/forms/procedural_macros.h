#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "expand/core/evaluation.h"
#include "expand/forms/syntax_objects.h"

namespace relata::expand {

class Expander;

/// The code that gives a procedural macro its procedure. It is evaluated at the first use.
struct Transformer {
  const Datum* expression = nullptr;
  Scope* scope = nullptr;
  /// That of the top-level form which holds it.
  std::uint32_t position = 0;
  /// Applies the procedure to the use in hand; null before the first use.
  const core::Expr* call = nullptr;
  /// Why it is not run again; empty while it works.
  std::string_view failure = {};
};

/// Runs procedural macros, after the definitions that they need. Those are expanded a second time
/// for this, and have values of their own: a macro shares no state with the running program.
class ProceduralMacros {
 public:
  ProceduralMacros(Expander& expander, const ExpandOptions& options, SyntaxEnvironment& environment,
                   Budget& budget);

  SyntaxObjects& syntaxObjects() { return syntaxObjects_; }
  /// Null unless a macro is running.
  MacroCall* callInProgress() const { return call_; }
  /// Where the names of a template that stands in `scope` are looked up: outside the variables of
  /// the code that builds it.
  Scope& scopeOfTemplates(Scope& scope) const;

  /// Notes a top-level expression that later macros may depend on. It is evaluated for them
  /// `always`, or else if it changes a variable that they use.
  void noteEffect(const Pending& expression, bool always);

  /// The expansion of `use`, which stands in `scope`. Throws `Refusal`.
  const Datum& apply(const Meaning& macro, const Datum& use, Scope& scope);
  /// Frees the evaluator. A later use starts afresh.
  void rest();

 private:
  struct Effect {
    Pending expression;
    bool always = false;
    bool done = false;
  };

  void prepare(Transformer& transformer, const Datum& use);
  std::vector<Pending> expandNeeded(std::vector<Meaning*>& wanted);
  core::Expr* expandApart(const Pending& pending, std::vector<Meaning*>& wanted);
  std::optional<SyntaxFailure> evaluate(const core::Expr& form);

  Expander& x_;
  const ExpandOptions& options_;
  SyntaxEnvironment& environment_;
  Budget& budget_;
  SyntaxObjects syntaxObjects_;
  std::unique_ptr<MacroEvaluator> evaluator_;
  std::unordered_set<const Meaning*> defined_;
  std::vector<Transformer*> prepared_;
  std::vector<Effect> effects_;
  MacroCall* call_ = nullptr;
  Scope* transformerScope_ = nullptr;
};

}  // namespace relata::expand
