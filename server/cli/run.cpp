#include <algorithm>

#include "cli/command.h"
#include "cli/evaluation.h"
#include "cli/inputs.h"
#include "solver/solver.h"

namespace relata::cli {
namespace {

class AnswerPrinter : public solver::Listener {
 public:
  explicit AnswerPrinter(Console& console) : console_(console) {}

  void queryEnded(const solver::QueryResult& result) override {
    console_.out.field(result.text()).text("\n").flush();
    printEnding(console_.err, result.query->span, result.ending);
    if (!result.ending.complete()) status_ = Status::Found;
  }

  void formFailed(const TopLevelForm& form, const solver::Ending& ending) override {
    if (isToldElsewhere(form, ending)) return;
    printEnding(console_.err, form.expr->span, ending);
    status_ = Status::Found;
  }

  Status status() const { return status_; }

 private:
  Console& console_;
  Status status_ = Status::Clean;
};

}  // namespace

Status runCommand(const ParsedArguments& request, Console& console) {
  Inputs inputs(request, console);
  const auto program = inputs.expand(inputs.only());
  const Status read = Caveats(console.err).report(*program);

  solver::Options options = solverOptions(request);
  options.output = [&](std::string_view text) { console.out.text(text); };
  AnswerPrinter printer(console);
  if (request.query.empty()) {
    solver::runQueries(*program, options, printer);
  } else {
    for (const core::Run* query : givenQueries(*program)) {
      printer.queryEnded(solver::runQuery(*program, *query, options));
    }
  }
  return std::max(read, printer.status());
}

}  // namespace relata::cli
