#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "dap/channel.h"
#include "evaluate/stepper.h"
#include "host/disk.h"

namespace relata::dap {

/// The query that a `launch` names, in its program as the files were then.
class Debuggee {
 public:
  /// Throws `rpc::Error` when there is no such query.
  Debuggee(const Field& launch, std::stop_token cancellation);

  const Program& program() const { return *program_; }
  const core::Run& query() const { return *query_; }

  /// Null when the program does not have that file.
  const SourceFile* fileAt(const std::string& path) const;
  /// The first goal at or after an offset, in the top-level form that holds it or starts on its
  /// line; in no file without one.
  Span goalFrom(const SourceFile& file, std::uint32_t offset) const;
  /// The first goal of each relation of that name, or for a bundled one, the user's calls of it.
  std::vector<Span> goalsOfRelation(std::string_view name) const;

  /// Throws `rpc::Error` for text that is not one expression.
  evaluate::ProbeResult evaluate(const std::string& expression, evaluate::PausedSearch& search,
                                 std::size_t frame);

 private:
  void findQuery(const Field& launch);
  void addGoal(const core::Expr& goal, const Span& form);

  struct WrittenGoal {
    const core::Expr* expr;
    Span form;
  };

  host::DiskFileSystem files_;
  ExpandOptions options_;
  std::shared_ptr<const Program> program_;
  const core::Run* query_ = nullptr;
  /// By their place in their file.
  std::vector<WrittenGoal> goals_;
  std::map<std::string, std::shared_ptr<const Program>> probes_;
};

}  // namespace relata::dap
