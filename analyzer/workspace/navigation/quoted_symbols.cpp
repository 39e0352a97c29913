#include "workspace/navigation/quoted_symbols.h"

#include <utility>

#include "expand/core/walk.h"
#include "syntax/walk.h"
#include "workspace/navigation/names.h"

namespace relata::workspace {
namespace {

/// Calls `visit(const Datum&)` on each one that `part` itself holds.
template <class Visit>
void forEachOwnSymbol(const Program& program, const core::Expr& part, Visit&& visit) {
  const auto* constant = part.as<core::Constant>();
  const Datum* data = constant != nullptr ? constant->datum : nullptr;
  const auto* document = part.kind == core::Kind::Opaque ? documentOf(program, part.span) : nullptr;
  if (document != nullptr) {
    for (const Datum* around : pathAt(**document, part.span.begin + 1)) {
      if (around->span.contains(part.span)) data = around;
    }
  }
  if (data == nullptr) return;
  walkDatum(*data, [&](const Datum& each) {
    if (each.isSymbol() && isUsersText(each.span)) visit(each);
  });
}

}  // namespace

void forEachQuotedSymbol(const Program& program, const core::Expr& code,
                         const SymbolVisitor& visit) {
  core::walk(code, [&](const core::Expr& part) {
    forEachOwnSymbol(program, part, [&](const Datum& symbol) { visit(symbol, part); });
  });
}

SymbolReach::SymbolReach(const Program& program, SymbolTest isSought)
    : program_(program),
      isSought_(std::move(isSought)),
      reaches_(program, [this](const core::Expr& part) {
        bool found = false;
        forEachOwnSymbol(program_, part, [&](const Datum& symbol) { found |= isSought_(symbol); });
        return found;
      }) {}

void SymbolReach::forEachFrom(const core::Expr& code, const SymbolVisitor& visit) const {
  const SymbolVisitor ifSought = [&](const Datum& symbol, const core::Expr& holder) {
    if (isSought_(symbol)) visit(symbol, holder);
  };
  for (const core::Define* define : core::definitionsReachedBy(code)) {
    forEachQuotedSymbol(program_, *define, ifSought);
  }
  forEachQuotedSymbol(program_, code, ifSought);
}

}  // namespace relata::workspace
