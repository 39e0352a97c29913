#include "solver/search/answers.h"

#include <utility>

#include "scheme/runtime/print.h"

namespace relata::solver {

void Answers::add(Value answer) {
  std::string text = print(runtime_, answer);
  // Each string costs its own bookkeeping too, which for short answers is most of it.
  const std::size_t bytes = bytes_ + text.size() + sizeof(std::string);
  requirePrintable(bytes);
  bytes_ = bytes;
  texts_.push_back(std::move(text));
  values_.values.push_back(answer);
  lastStep_ = runtime_.stepsSpent();
}

void Answers::swap(Answers& other) noexcept {
  values_.values.swap(other.values_.values);
  texts_.swap(other.texts_);
  std::swap(bytes_, other.bytes_);
  std::swap(lastStep_, other.lastStep_);
}

}  // namespace relata::solver
