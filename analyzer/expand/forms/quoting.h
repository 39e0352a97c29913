#pragma once

#include <functional>

#include "expand/forms/expander.h"

namespace relata::expand {

/// Gives the expression for the operand of an unquote.
using Unquoter = std::function<core::Expr*(const Datum& operand)>;

/// Builds the data of a quasiquote's template or of a `matche` pattern.
core::Expr* expandTemplate(Expander& expander, const Datum& datum, core::Quoting quoting,
                           const Unquoter& unquote);

/// `(a unquote b)` as `(a . ,b)`, and any other datum as it is.
const Datum& withUnquotedTail(DatumFactory& data, const Datum& list);

}  // namespace relata::expand
