#include "dap/debuggee.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "base/text.h"
#include "expand/core/walk.h"
#include "host/configuration.h"
#include "platform/files.h"
#include "platform/path.h"
#include "rpc/error.h"
#include "workspace/navigation/runnables.h"

namespace relata::dap {
namespace {

[[noreturn]] void refuseArguments(const std::string& reason) {
  throw rpc::Error(rpc::ErrorCode::InvalidParams, reason);
}

/// An editor's variable, such as `${lineNumber}`, gives it as text.
std::uint32_t lineIn(const Field& field) {
  if (!field.json().is_string()) return field.count();
  const std::string& text = field.text();
  std::uint32_t line = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), line).ec != std::errc())
    field.reject("a line number");
  return line;
}

}  // namespace

Debuggee::Debuggee(const Field& launch, std::stop_token cancellation) {
  const std::string path = platform::absolutePath(launch["program"].text());
  const FileRead read = files_.read(path);
  if (!read.file) refuseArguments(format("cannot read {}: {}", path, read.error));
  const host::Configuration configuration = host::configurationIn(platform::folderOf(path));
  if (!configuration.faults.empty())
    refuseArguments(format("cannot use {}: {}", configuration.file->path(),
                           configuration.faults.front().message));
  options_ = configuration.settings.expand;
  options_.allowance.cancellation = std::move(cancellation);
  if (const Field dialect = launch["dialect"]) {
    options_.dialect = dialectNamed(dialect.text());
    if (!options_.dialect) dialect.reject("faster, trs2 or trs1");
  }
  if (const Field query = launch["query"]) options_.query = query.text();
  program_ = expandProgram(readDocument(read.file), files_, options_);
  findQuery(launch);

  for (const TopLevelForm& form : program_->forms) {
    if (form.origin == Origin::Bundled) continue;
    const auto addAll = [&](core::Exprs goals) {
      for (const core::Expr* goal : goals) addGoal(*goal, form.expr->span);
    };
    core::walk(*form.expr, [&](const core::Expr& expr) {
      if (const auto* lambda = expr.as<core::Lambda>()) addAll({&lambda->body, 1});
      if (const auto* fresh = expr.as<core::Fresh>()) addAll(fresh->goals);
      if (const auto* all = expr.as<core::Conjunction>()) addAll(all->goals);
      if (const auto* project = expr.as<core::Project>()) addAll(project->goals);
      if (const auto* query = expr.as<core::Run>()) addAll(query->goals);
      if (const auto* choice = expr.as<core::Disjunction>()) {
        for (const core::Clause& clause : choice->clauses) addAll(clause.goals);
      }
    });
  }
  std::ranges::stable_sort(goals_, {},
                           [](const WrittenGoal& goal) { return goal.expr->span.begin; });
}

/// Without a query on the line, it is the next one, or else the last.
void Debuggee::findQuery(const Field& launch) {
  if (!options_.query.empty()) {
    query_ = workspace::addedQuery(*program_);
    if (query_ == nullptr) refuseArguments("`query` must be a run or run* form");
    return;
  }
  const std::vector<workspace::Query> queries = workspace::queriesOf(*program_);
  if (queries.empty())
    refuseArguments(format("{} has no query to debug", program_->entry->file->path()));
  const std::uint32_t line = launch["line"] ? lineIn(launch["line"]) : UINT32_MAX;
  const auto next = std::ranges::find_if(queries, [&](const workspace::Query& query) {
    return query.run->span.file->lineOf(query.run->span.end) + 1 >= line;
  });
  query_ = (next != queries.end() ? *next : queries.back()).run;
}

void Debuggee::addGoal(const core::Expr& goal, const Span& form) {
  if (const auto* let = goal.as<core::Let>(); let != nullptr && !let->recursive) {
    addGoal(*let->body, form);
  } else if (const auto* branch = goal.as<core::If>();
             branch != nullptr && branch->alternative != nullptr) {
    addGoal(*branch->consequent, form);
    addGoal(*branch->alternative, form);
  } else if (goal.span && goal.kind != core::Kind::Fresh && goal.kind != core::Kind::Conjunction) {
    goals_.push_back({&goal, form});
  }
}

const SourceFile* Debuggee::fileAt(const std::string& path) const {
  const std::string identity = files_.identityOf(path);
  for (const auto& document : program_->documents) {
    if (files_.identityOf(document->file->path()) == identity) return document->file.get();
  }
  return nullptr;
}

Span Debuggee::goalFrom(const SourceFile& file, std::uint32_t offset) const {
  for (const auto& [goal, form] : goals_) {
    if (goal->span.file == &file && goal->span.begin >= offset && form.file == &file &&
        file.lineOf(form.begin) <= file.lineOf(offset)) {
      return goal->span;
    }
  }
  return {};
}

std::vector<Span> Debuggee::goalsOfRelation(std::string_view name) const {
  std::vector<Span> found;
  for (const TopLevelForm& form : program_->forms) {
    if (form.origin == Origin::Bundled) continue;
    core::walk(*form.expr, [&](const core::Expr& expr) {
      const auto* lambda = expr.as<core::Lambda>();
      if (lambda == nullptr || !lambda->name || lambda->name.text() != name) return;
      const auto first = std::ranges::find_if(
          goals_, [&](const WrittenGoal& goal) { return lambda->span.contains(goal.expr->span); });
      if (first != goals_.end()) found.push_back(first->expr->span);
    });
  }
  if (!found.empty()) return found;
  for (const WrittenGoal& goal : goals_) {
    const auto* call = goal.expr->as<core::Call>();
    if (call != nullptr && call->callee->span.text() == name) found.push_back(call->span);
  }
  return found;
}

evaluate::ProbeResult Debuggee::evaluate(const std::string& expression,
                                         evaluate::PausedSearch& search, std::size_t frame) {
  constexpr std::size_t mostProbesKept = 32;
  ExpandOptions options = options_;
  options.query = evaluate::probeText(search.localNames(frame), expression);
  if (!probes_.contains(options.query)) {
    const auto text = readDocument(std::make_shared<SourceFile>("<expression>", expression));
    if (!text->faults.empty()) refuseArguments(text->faults.front().message);
    if (text->forms.size() != 1) refuseArguments("it must be one expression");
    if (probes_.size() == mostProbesKept) probes_.clear();
    probes_.emplace(options.query, expandProgram(program_->entry, files_, options));
  }
  return search.evaluate(
      frame, *probes_.at(options.query),
      {.time = std::chrono::seconds(5), .cancellation = options.allowance.cancellation});
}

}  // namespace relata::dap
