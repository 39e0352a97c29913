#include "explain/explanation.h"

#include <algorithm>

namespace relata::explain {

std::chrono::milliseconds SharedAllowance::timeLeft() const {
  using std::chrono::milliseconds;
  const auto spent =
      std::chrono::duration_cast<milliseconds>(std::chrono::steady_clock::now() - start_);
  return std::max(whole_.time - spent, milliseconds(0));
}

evaluate::Options SharedAllowance::share(int parts, std::uint64_t mostSteps) const {
  evaluate::Options options{.allowance = whole_, .engine = evaluate::Engine::Native};
  options.allowance.time = timeLeft() / parts;
  options.allowance.steps = std::min(whole_.steps, mostSteps);
  return options;
}

bool SharedAllowance::isSpent() const {
  return whole_.cancellation.stop_requested() || timeLeft() <= whole_.time / 16;
}

}  // namespace relata::explain
