#pragma once

#include "expand/forms/expander.h"

namespace relata::expand {

/// A use of a built-in binding form without the types that Typed Racket allows in it. Null when
/// `head` is no such form, or there are none. The forms inside it keep theirs.
const Datum* withoutAnnotations(Expander& x, const Datum& form, const Meaning& head);

}  // namespace relata::expand
