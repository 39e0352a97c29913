#pragma once

#include <functional>

#include "expand/forms/expander.h"

namespace relata::expand {

/// Gives the expression for the operand of an unquote.
using Unquoter = std::function<core::Expr*(const Datum& operand)>;

/// Builds the data of a quasiquote's template or of a `matche` pattern.
core::Expr* expandTemplate(Expander& expander, const Datum& datum, core::Quoting quoting,
                           const Unquoter& unquote);

/// `((unquote a b))` as `(,a ,b)`, as in R6RS, and likewise for each of the words `escapes`.
const Datum& withSingleOperands(Expander& expander, const Datum& list, std::string_view escapes);

/// `(a unquote b)` as `(a . ,b)`, and any other datum as it is.
const Datum& withUnquotedTail(DatumFactory& data, const Datum& list);

}  // namespace relata::expand
