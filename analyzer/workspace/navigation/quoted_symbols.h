#pragma once

#include <functional>

#include "expand/core/program.h"
#include "expand/core/reach.h"

/// The symbols that the user wrote as data, whether or not they are in a term.
namespace relata::workspace {

using SymbolTest = std::function<bool(const Datum& symbol)>;
/// `holder` is a constant, or code that cannot be seen through and so may quote anything in it.
using SymbolVisitor = std::function<void(const Datum& symbol, const core::Expr& holder)>;

/// Visits those in `code` and in its parts.
void forEachQuotedSymbol(const Program& program, const core::Expr& code,
                         const SymbolVisitor& visit);

/// Finds those of one kind that code holds, or reaches through the definitions that it names.
class SymbolReach {
 public:
  SymbolReach(const Program& program, SymbolTest isSought);
  SymbolReach(const SymbolReach&) = delete;
  SymbolReach& operator=(const SymbolReach&) = delete;

  bool operator()(const core::Expr& code) const { return reaches_(code); }
  void forEachFrom(const core::Expr& code, const SymbolVisitor& visit) const;

 private:
  const Program& program_;
  SymbolTest isSought_;
  core::Reaches reaches_;
};

}  // namespace relata::workspace
