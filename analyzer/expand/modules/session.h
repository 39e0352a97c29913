#pragma once

#include <optional>
#include <vector>

#include "expand/core/evaluation.h"
#include "expand/modules/loader.h"

namespace relata::expand {

/// All that expands one program. It outlives the expansion as the program's `environment` when the
/// code calls on the expander as it runs.
class ExpansionSession final : public SyntaxEnvironment {
 public:
  ExpansionSession(Program& program, const FileSystem& files, ExpandOptions chosen, Budget left);

  /// Ends the expansion, after which no file is read. Returns whether the program will need this.
  bool finish();

  const Datum& perform(const Datum& request, const Allowance& allowance) override;
  std::vector<const core::Expr*> expand(const Datum& form, const Allowance& allowance) override;
  core::Exprs lateDefinitions() const override { return late_; }

  const ExpandOptions options;
  Budget budget;
  Expander expander;
  TopLevel topLevel;
  Loader loader;

 private:
  MacroCall& resume(const Allowance& allowance);

  /// Stands for a macro's call in code that the program runs.
  std::optional<MacroCall> runTime_;
  std::vector<const core::Expr*> late_;
};

}  // namespace relata::expand
