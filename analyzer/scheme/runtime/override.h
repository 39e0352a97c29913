#pragma once

#include <utility>

namespace relata::scheme {

/// Sets a variable for as long as it lives.
template <class Held>
class Override {
 public:
  Override(Held& variable, Held value)
      : variable_(variable), outer_(std::exchange(variable, std::move(value))) {}
  ~Override() { variable_ = std::move(outer_); }
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;

 private:
  Held& variable_;
  Held outer_;
};

}  // namespace relata::scheme
