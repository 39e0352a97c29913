#pragma once

#include <optional>

#include "meaning/definitions.h"

/// Which Scheme code only puts terms together, and so treats a logic variable as any other value.
namespace relata::meaning {

/// The nodes of a named constant or a constructor that are seen through.
constexpr int largestConstructor = 300;

/// `cons`, `list` and `cons*`.
bool buildsList(const core::Primitive& primitive);
/// `var?`.
bool isVariableTest(const core::Primitive& primitive);

struct ListParts {
  core::Exprs items;
  /// Null for a proper list.
  const core::Expr* tail = nullptr;
};

/// The list that applying `primitive` builds; nothing if it does anything else.
std::optional<ListParts> listBuiltBy(const core::Primitive& primitive, core::Exprs arguments);

/// Whether `datum` has no more nodes than `fuel`, which it spends.
bool fits(const Datum& datum, int& fuel);

/// Whether `expr` is small, and only puts together constants and `parameters`.
bool isPlainData(const core::Expr& expr, core::Bindings parameters = {});

/// `callee`, if it is a procedure whose body is plain data and `call` has its number of arguments.
const core::Lambda* constructorCalledBy(const core::Call& call, const Definition& callee);

}  // namespace relata::meaning
