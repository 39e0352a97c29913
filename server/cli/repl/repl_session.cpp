#include "cli/repl/repl_session.h"

#include <algorithm>
#include <charconv>
#include <set>
#include <utility>

#include "base/text.h"
#include "cli/inspect/why.h"
#include "cli/snippet.h"
#include "evaluate/form_plan.h"
#include "expand/builtins/builtin_names.h"
#include "explain/why/why.h"
#include "scheme/runtime/override.h"

namespace relata::cli {
namespace {

/// On a terminal, a `run*` that may never end shows this many at first.
constexpr std::uint64_t answersAtFirst = 100;
constexpr std::uint64_t answersOnDemand = 10;

constexpr std::pair<std::string_view, std::string_view> replCommands[] = {
    {":more [N]", "Show N more answers of the last query (default: 10)"},
    {":why [N]", "Explain the last query or test, or how its answer N comes about"},
    {":missing TERM", "Show why TERM is not an answer of the last query"},
    {":profile", "Show where the search of the last query goes"},
    {":load FILE", "Use another file, and keep the definitions typed here"},
    {":reset", "Forget the definitions typed here"},
    {":help", "List these commands"},
    {":quit", "Leave, as Ctrl-D does"},
};

std::uint32_t countIn(const std::string& argument, std::uint32_t otherwise) {
  if (argument.empty()) return otherwise;
  std::uint32_t count = 0;
  const char* end = argument.data() + argument.size();
  if (std::from_chars(argument.data(), end, count).ptr != end || count == 0)
    throw UsageError(format("N must be a whole number above 0, not `{}`", argument));
  return count;
}

std::string withoutSpaceAround(std::string_view text) {
  constexpr std::string_view space = " \t\r\n";
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(space)));
  return std::string(text.substr(0, text.find_last_not_of(space) + 1));
}

}  // namespace

ReplSession::ReplSession(ParsedArguments request, Console& console, bool isInteractive)
    : request_(std::move(request)),
      console_(console),
      isInteractive_(isInteractive),
      inputs_(request_, console),
      caveats_(console.err) {
  expand("");
}

void ReplSession::readFile() {
  if (request_.file == "-")
    throw UsageError("standard input holds the queries, so FILE cannot be -");
  if (!request_.file.empty()) {
    input_ = inputs_.only();
  } else if (input_.file == nullptr) {
    input_.file = std::make_shared<SourceFile>("<repl>", "");
    input_.settings.expand.dialect = dialectNamed(request_.dialect);
  }
}

ReplSession::Typed ReplSession::expand(const std::string& form) {
  readFile();
  input_.settings.expand.query = definitions_ + form;
  input_.settings.expand.allowance.cancellation = cancellation_;
  Typed typed{latest_ = inputs_.expand(input_)};
  tellChanges(*latest_);
  const auto isNew = [&](const Span& span) {
    return span && span.file->text() == input_.settings.expand.query &&
           span.begin >= definitions_.size();
  };
  for (const TopLevelForm& each : latest_->forms) {
    if (each.origin == Origin::Query && isNew(each.expr->span)) typed.expr = each.expr;
  }
  for (const Diagnostic& fault : latest_->faults) {
    if (!isNew(fault.span)) continue;
    typed.isFaulty = true;
    printDiagnostic(console_.err, fault);
  }
  if (typed.isFaulty ||
      caveats_.report(*latest_, evaluate::engineFor(*latest_, options())) != Status::Clean)
    status_ = Status::Found;
  return typed;
}

void ReplSession::tellChanges(const Program& program) {
  for (const auto& document : program.documents) {
    const std::string& path = document->file->path();
    if (path.starts_with('<')) continue;
    const auto before = std::exchange(seen_[path], document->file);
    if (before != nullptr && before->text() != document->file->text())
      printHeading(console_.err, {}, "note", Style::Blue, "reloaded " + path);
  }
}

evaluate::Options ReplSession::options() const {
  evaluate::Options made = solverOptions(request_);
  made.allowance.cancellation = cancellation_;
  made.output = [this](std::string_view text) { console_.out.text(text); };
  return made;
}

bool ReplSession::accept(const std::string& text, std::stop_token cancellation) {
  cancellation_ = std::move(cancellation);
  const std::string input = withoutSpaceAround(text);
  const std::string name = input.substr(0, input.find_first_of(" \t\n"));
  if (name == ":quit" || name == ":q" || input == "(exit)") return false;
  try {
    if (name.starts_with(':')) {
      acceptCommand(name, withoutSpaceAround(input.substr(name.size())));
    } else if (const auto typed = readDocument(std::make_shared<SourceFile>("<input>", input));
               !typed->faults.empty()) {
      printDiagnostic(console_.err, typed->faults.front());
      status_ = Status::Found;
    } else {
      for (const Datum* form : typed->forms) acceptForm(*form);
    }
  } catch (const std::runtime_error& error) {
    console_.error(error.what());
    status_ = Status::Found;
  }
  console_.out.flush();
  return true;
}

void ReplSession::acceptForm(const Datum& form) {
  const std::string text(form.span.text());
  const Typed typed = expand(text);
  if (typed.isFaulty) return;
  if (typed.expr == nullptr || typed.expr->kind == core::Kind::Define) {
    const auto* definition = typed.expr != nullptr ? typed.expr->as<core::Define>() : nullptr;
    // Using the name makes its value, and a definition that fails is not kept.
    if (definition != nullptr && definition->value->kind != core::Kind::Lambda &&
        !definition->binding->generated) {
      valueOf(std::string(definition->binding->name.text()), text + "\n");
    }
    definitions_ += text + "\n";
    return;
  }
  // What later forms can see of this one is made again for each of them.
  const auto keep = [&] {
    evaluate::FormPlan plan(*typed.program, *typed.program, evaluate::Selection::Kind::Queries);
    const bool isSandboxed = options().engine != evaluate::Engine::External;
    if (isSandboxed || plan.changesState(typed.program->forms.size() - 1))
      definitions_ += text + "\n";
  };
  if (typed.expr->kind == core::Kind::Run || typed.expr->kind == core::Kind::Test) {
    lastForm_ = text;
    lastFormStart_ = definitions_.size();
  }
  if (const auto* query = typed.expr->as<core::Run>()) {
    showAnswers(
        typed,
        isInteractive_ && query->count == nullptr ? std::optional(answersAtFirst) : std::nullopt,
        0);
  } else if (typed.expr->kind == core::Kind::Test) {
    showTest(typed);
  } else if (const std::string value = valueOf(text); value != "#<void>") {
    console_.out.field(value).text("\n");
  }
  if (!cancellation_.stop_requested()) keep();
}

void ReplSession::showAnswers(const Typed& query, std::optional<std::uint64_t> limit,
                              std::size_t shown) {
  evaluate::Options chosen = options();
  chosen.limit = limit;
  evaluate::QueryResult result =
      evaluate::runQuery(*query.program, *query.expr->as<core::Run>(), chosen);
  caveats_.noteEngine(*query.program, result.engine);
  const bool isCut = result.ending.outcome == Outcome::Limit;
  lastLimit_ = isCut ? limit : std::nullopt;
  answersShown_ = std::max(shown, result.answers.size());
  result.answers.erase(result.answers.begin(),
                       result.answers.begin() + std::min(shown, result.answers.size()));
  console_.out.field(result.text()).text("\n");
  if (cancellation_.stop_requested()) {
    printHeading(console_.err, {}, "note", Style::Blue, "stopped; :why explains the query");
    return;
  }
  printEnding(console_.err, query.expr->span, result.ending);
  if (!result.ending.complete()) status_ = Status::Found;
  if (isInteractive_ && limit && (isCut || shown > 0))
    console_.err.text(isCut                      ? "; :more looks for more\n"
                      : result.ending.complete() ? "; there are no more\n"
                                                 : "",
                      Style::Faint);
}

void ReplSession::showTest(const Typed& test) {
  using Verdict = evaluate::TestResult::Status;
  const evaluate::TestResult result =
      evaluate::runTest(*test.program, *test.expr->as<core::Test>(), options());
  if (result.status == Verdict::Failed) status_ = Status::Found;
  console_.out.text(result.status == Verdict::Passed   ? "passed\n"
                    : result.status == Verdict::Failed ? "failed\n"
                                                       : "skipped\n");
  if (!result.actual.empty())
    console_.out.text("  expected: ")
        .field(result.expected)
        .text("\n  actual:   ")
        .field(result.actual)
        .text("\n");
  printEnding(console_.err, test.expr->span, result.ending);
}

/// The value comes as the answer of a query, so that every engine can give it.
std::string ReplSession::valueOf(const std::string& form, const std::string& before) {
  const Typed typed =
      expand(format("{}(let ((value {}\n)) (run 1 (q) (== q value)))", before, form));
  const auto* let = typed.expr != nullptr ? typed.expr->as<core::Let>() : nullptr;
  const auto* query = let != nullptr ? let->body->as<core::Run>() : nullptr;
  if (query == nullptr) throw UsageError("that form is neither a definition nor an expression");
  const evaluate::QueryResult result = evaluate::runQuery(*typed.program, *query, options());
  if (!result.ending.complete()) throw UsageError(result.ending.detail);
  std::string_view value = result.answers.at(0);
  if (traitsOf(typed.program->dialect).listsLoneVariable) value = value.substr(1, value.size() - 2);
  return std::string(value);
}

/// With all that has been typed since, but without its own effects.
ReplSession::Typed ReplSession::expandLastForm() {
  if (lastForm_.empty()) return {};
  const scheme::Override others(definitions_, definitions_);
  if (std::string_view(definitions_).substr(lastFormStart_).starts_with(lastForm_))
    definitions_.erase(lastFormStart_, lastForm_.size() + 1);
  return expand(lastForm_);
}

ReplSession::Typed ReplSession::lastQuery() {
  Typed typed = expandLastForm();
  if (typed.expr == nullptr || typed.expr->kind != core::Kind::Run)
    throw UsageError("run a query first");
  return typed;
}

void ReplSession::explain(std::string_view name, const std::string& argument) {
  if (name == ":missing" && argument.empty()) throw UsageError(":missing needs TERM");
  Typed typed = expandLastForm();
  const auto* test =
      typed.expr != nullptr && argument.empty() ? typed.expr->as<core::Test>() : nullptr;
  if (test == nullptr) typed = lastQuery();
  caveats_.note(typed.program->inexactDialect);
  const explain::Subject subject{*typed.program, &inputs_.files(), input_.settings.expand,
                                 input_.settings.check};
  const explain::Question question = name == ":missing"
                                         ? explain::Question{0, argument}
                                         : explain::Question{countIn(argument, 0), "", lastLimit_};
  printExplanation(console_.out, typed.expr->span,
                   test != nullptr ? explain::explainTest(subject, *test, options().allowance)
                                   : explain::explainQuery(subject, *typed.expr->as<core::Run>(),
                                                           question, options().allowance));
}

void ReplSession::acceptCommand(std::string_view name, const std::string& argument) {
  if (name == ":more") {
    showAnswers(lastQuery(), answersShown_ + countIn(argument, answersOnDemand), answersShown_);
  } else if (name == ":why" || name == ":missing") {
    explain(name, argument);
  } else if (name == ":profile") {
    const Typed typed = lastQuery();
    caveats_.note(typed.program->inexactDialect);
    printProfile(console_.out, typed.expr->span,
                 explain::profileQuery(*typed.program, *typed.expr->as<core::Run>(), options()));
  } else if (name == ":load") {
    if (argument.empty()) throw UsageError(":load needs FILE");
    if (const FileRead read = inputs_.files().read(argument); !read.file)
      throw UsageError(format("cannot read {}: {}", argument, read.error));
    request_.file = argument;
    expand("");
  } else if (name == ":reset") {
    definitions_.clear();
    lastFormStart_ = 0;
    expand("");
  } else if (name == ":help") {
    console_.out.text(
        "Type a query, a definition, a test or an expression. Ctrl-C stops a query.\n");
    for (const auto& [usage, summary] : replCommands)
      console_.out.text(format("  {:15}{}\n", usage, summary));
  } else {
    throw UsageError(format("there is no command `{}`; :help lists them", name));
  }
}

std::vector<std::string> ReplSession::namesStartingWith(std::string_view prefix) const {
  std::set<std::string> names;
  const auto add = [&](std::string_view name) {
    if (name.starts_with(prefix)) names.emplace(name);
  };
  for (const auto& [usage, summary] : replCommands) add(usage.substr(0, usage.find(' ')));
  for (const VisibleName& visible : latest_->topLevelNames) add(visible.name.text());
  for (const BuiltinName& builtin : builtinNames(latest_->dialect, latest_->host))
    add(builtin.name);
  return {names.begin(), names.end()};
}

}  // namespace relata::cli
