#pragma once

#include <memory>

#include "base/budget.h"
#include "expand/core/program.h"

/// What can be known of a program's relations without running them. `reports.h` and `graph.h`
/// present it; `findings.h` lists what is wrong.
namespace relata::analysis {

/// The result for one program, which it keeps alive. Safe to share between threads.
class Analysis;
class Memo;

/// Remembers results from one version of a program to the next, by what each relation says and not
/// by where it stands. Keep one for each edited file. It drops what recent analyses did not use.
/// Thread-safe.
class Cache {
 public:
  Cache();
  ~Cache();
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;

  Memo& memo() { return *memo_; }

 private:
  std::unique_ptr<Memo> memo_;
};

/// Does what the entry's diagnostics need; reports compute the rest when asked. Past its budgets
/// it knows less, and never more. Throws `BudgetExhausted` only when cancelled.
std::shared_ptr<const Analysis> analyze(std::shared_ptr<const Program> program,
                                        Cache* cache = nullptr, const Allowance& allowance = {});

}  // namespace relata::analysis
