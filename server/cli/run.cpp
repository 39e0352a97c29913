#include <algorithm>

#include "cli/command.h"
#include "cli/evaluation.h"
#include "cli/inputs.h"
#include "evaluate/evaluate.h"
#include "rules/unprovided.h"

namespace relata::cli {
namespace {

class AnswerPrinter : public evaluate::Listener {
 public:
  AnswerPrinter(const Program& program, Caveats& caveats, Console& console)
      : program_(program), caveats_(caveats), console_(console) {}

  void queryEnded(const evaluate::QueryResult& result) override {
    caveats_.noteEngine(program_, result.engine);
    console_.out.field(result.text()).text("\n").flush();
    printEnding(console_.err, result.span, result.ending);
    if (!result.ending.complete()) status_ = Status::Found;
  }

  void formFailed(const TopLevelForm& form, const Ending& ending) override {
    if (caveats_.hasTold(form)) return;
    printEnding(console_.err, form.expr->span, ending);
    if (!ending.complete()) status_ = Status::Found;
  }

  Status status() const { return status_; }

 private:
  const Program& program_;
  Caveats& caveats_;
  Console& console_;
  Status status_ = Status::Clean;
};

}  // namespace

Status runCommand(const ParsedArguments& request, Console& console) {
  Inputs inputs(request, console);
  const auto program = inputs.expand(inputs.only());
  evaluate::Options options = solverOptions(request);
  Caveats caveats(console.err);
  const Status read = caveats.report(*program, evaluate::engineFor(*program, options));
  if (options.engine != evaluate::Engine::External) caveats.note(rules::suppliedNote(*program));

  options.output = [&](std::string_view text) { console.out.text(text); };
  AnswerPrinter printer(*program, caveats, console);
  if (request.query.empty()) {
    evaluate::runQueries(*program, options, printer);
  } else {
    for (const core::Run* query : givenQueries(*program)) {
      printer.queryEnded(evaluate::runQuery(*program, *query, options));
    }
  }
  return std::max(read, printer.status());
}

}  // namespace relata::cli
