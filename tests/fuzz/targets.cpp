#include "fuzz/targets.h"

#include <algorithm>
#include <chrono>
#include <stdexcept>

#include "analysis/reports/graph.h"
#include "analysis/reports/reports.h"
#include "base/file_system.h"
#include "evaluate/evaluate.h"
#include "expand/core/program.h"
#include "explain/why/why.h"
#include "lsp/server.h"
#include "rpc/framing.h"
#include "rpc/json.h"
#include "rules/check.h"
#include "rules/fix.h"
#include "syntax/encoding.h"
#include "syntax/format.h"
#include "trace/normal_form_steps.h"

namespace relata::fuzzing {
namespace {

void require(bool holds, const std::string& promise) {
  if (!holds) throw std::logic_error("broken: " + promise);
}

const Allowance smallAllowance{
    .steps = 20'000, .time = std::chrono::milliseconds(200), .memoryBytes = std::size_t{64} << 20U};

std::shared_ptr<const Document> documentOf(std::string text) {
  return readDocument(std::make_shared<const SourceFile>("/project/a.scm", std::move(text)));
}

/// The text can import itself, and one small library.
std::shared_ptr<const Program> expandBesideLibrary(
    const std::shared_ptr<const Document>& document) {
  MemoryFileSystem files;
  files.add("/project/a.scm", std::string(document->file->text()));
  files.add("/project/b.scm", "(provide one) (defrel (one x) (== x 1))");
  return expandProgram(document, files, {.allowance = {.time = smallAllowance.time}});
}

void requireInsideFile(const Span& span) {
  require(span.begin <= span.end && (!span || span.end <= span.file->text().size()),
          "a span lies inside its file");
}

void fuzzReader(std::string_view bytes) {
  const auto file = decodeSource("/project/a.scm", std::string(bytes)).file;
  if (!file) return;
  require(encodeSource(file->text(), file->encoding()) == bytes, "decoding loses nothing");
  const auto document = readDocument(file);
  const std::string formatted = formattedText(*document);
  require(formattedText(*documentOf(formatted)) == formatted, "formatting is idempotent");
  for (const Diagnostic& fault : document->faults) requireInsideFile(fault.span);
  const auto program = expandBesideLibrary(document);
  for (const Diagnostic& fault : program->faults) requireInsideFile(fault.span);
}

void fuzzAnalysis(const std::shared_ptr<const Program>& program) {
  const auto analysed = analysis::analyze(program, nullptr, {.time = smallAllowance.time});
  for (const Diagnostic& diagnostic : rules::check(*program, *analysed, {.strict = true})) {
    requireInsideFile(diagnostic.span);
    for (const Fix& fix : diagnostic.fixes) {
      for (const TextEdit& edit : fix.edits) requireInsideFile(edit.span);
      rules::applyEdits(program->entry->file->text(), fix.edits);
    }
  }
  for (const analysis::RelationRef& subject : analysis::relationsOf(*analysed)) {
    analysis::describe(*analysed, subject);
    analysis::normalFormText(*analysed, subject);
    analysis::toDot(analysis::dependencyGraph(*analysed, subject));
  }
}

void fuzzSolver(std::string_view bytes) {
  using evaluate::Strategy;
  const auto file = decodeSource("/project/a.scm", std::string(bytes)).file;
  if (!file) return;
  const auto program = expandBesideLibrary(readDocument(file));
  fuzzAnalysis(program);
  evaluate::Listener deaf;
  for (const auto strategy : {Strategy::Interleave, Strategy::Ednf, Strategy::Planned}) {
    evaluate::runQueries(*program, {.strategy = strategy, .allowance = smallAllowance}, deaf);
  }
  for (const TopLevelForm& form : program->forms) {
    if (const auto* query = form.expr->as<core::Run>()) {
      trace::stepThrough(evaluate::traceable(*program, *query, {.allowance = smallAllowance}), 3);
      explain::explainQuery({*program}, *query, {}, smallAllowance);
    }
  }
  core::ClauseCounts coverage;
  evaluate::runTests(*program, {.allowance = smallAllowance, .coverage = &coverage}, deaf);
}

/// A line that starts with `{` is sent as a message, and any other as it is, to be a header.
void fuzzProtocol(std::string_view bytes) {
  // A client may grant any time it likes, which would look like a hang.
  if (bytes.find("timeoutMs") != std::string_view::npos) return;
  std::string sent;
  {
    lsp::Server server(
        {std::make_shared<MemoryFileSystem>()}, [&](std::string_view reply) { sent += reply; },
        lsp::Threading::Inline);
    server.receive(rpc::framed(
        R"({"jsonrpc":"2.0","id":0,"method":"initialize","params":{"capabilities":{},)"
        R"("initializationOptions":{"hover":{"timeoutMs":5},"run":{"timeoutMs":5}}}})"));
    while (!bytes.empty()) {
      const std::string_view line =
          bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1);
      server.receive(line.starts_with('{') ? rpc::framed(line) : std::string(line));
      bytes.remove_prefix(line.size());
    }
  }
  rpc::FrameReader replies;
  replies.feed(sent);
  while (const auto frame = replies.next()) {
    constexpr int internalError = -32603;
    rpc::Json reply = rpc::Json::parse(frame->body);
    require(reply["error"]["code"] != internalError, "no message causes a fault: " + frame->body);
  }
}

}  // namespace

const std::map<std::string, Target>& allTargets() {
  static const std::map<std::string, Target> targets = {
      {"reader", fuzzReader}, {"solver", fuzzSolver}, {"protocol", fuzzProtocol}};
  return targets;
}

}  // namespace relata::fuzzing
