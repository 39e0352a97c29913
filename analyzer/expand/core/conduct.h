#pragma once

#include <cstdint>

#include "expand/core/primitive.h"

/// What the primitives do besides giving a value.
namespace relata::core {

/// Kinds of object that code can change in place, as a set.
using Storage = std::uint8_t;
namespace storage {
/// `plain` is pairs, strings and bytevectors, which nearly all code makes and reads.
constexpr Storage none = 0, plain = 1, vectors = 2, boxes = 4, records = 8, ports = 16;
}  // namespace storage

struct Conduct {
  enum class Kind : std::uint8_t {
    Computes,
    Displays,
    Raises,     ///< an error, or `exit`
    Names,      ///< makes a symbol that depends on how many were made before
    Resumes,    ///< a continuation
    Evaluates,  ///< data as code
  };
  Kind kind = Kind::Computes;
  Storage makes = storage::none;
  Storage changes = storage::none;
};

/// A primitive that has an effect and is not known better is taken to change plain data.
Conduct conductOf(const Primitive& primitive);

}  // namespace relata::core
