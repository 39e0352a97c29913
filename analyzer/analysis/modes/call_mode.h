#pragma once

#include <string>

#include "base/source.h"

namespace relata::analysis {

/// A call of a relation, with its mode there, written as a `mode` directive has it.
struct CallMode {
  Span call;
  std::string mode;
};

}  // namespace relata::analysis
