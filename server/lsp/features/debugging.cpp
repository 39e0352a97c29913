#include <algorithm>
#include <utility>

#include "explain/profile_report.h"
#include "explain/why/why.h"
#include "lsp/features/features.h"
#include "lsp/features/target.h"
#include "trace/search_tree.h"
#include "workspace/navigation/runnables.h"

namespace relata::lsp {
namespace {

explain::Subject subjectOf(const Request& request, const Program& program) {
  const workspace::Settings& settings = request.revision().project().settings;
  explain::Subject subject{program, &request.workspace.files(), settings.expand, settings.check};
  subject.expand.dialect = program.dialect;
  return subject;
}

Json explanationJson(const Request& request, const explain::Explanation& why) {
  workspace::throwIfCancelled(request.cancellation);
  Json result = {{"summary", why.summary}, {"notes", Json::array()}};
  for (const explain::Remark& remark : why.notes) {
    Json& note = result["notes"].emplace_back(Json{{"message", remark.message}});
    if (remark.depth) note["depth"] = *remark.depth;
    request.client.addLocation(note, remark.span);
  }
  for (const Fix& fix : why.fixes)
    result["fixes"].push_back({{"title", fix.title}, {"edit", request.workspaceEdit(fix.edits)}});
  return result;
}

evaluate::Options tracingOptions(const Request& request) {
  evaluate::Options options{.allowance = request.runAllowance()};
  if (const Field limit = request.params["limit"]) options.limit = limit.count();
  return options;
}

std::string_view nameOfEvent(trace::SearchTree::Event::Kind kind) {
  using enum trace::SearchTree::Event::Kind;
  switch (kind) {
    case Query:
      return "query";
    case Call:
      return "call";
    case Clause:
      return "clause";
    case Failure:
      return "failure";
    case Answer:
      break;
  }
  return "answer";
}

Json withCaveat(Json result, const Program& program) {
  if (!program.inexactDialect.empty()) result["inexact"] = program.inexactDialect;
  return result;
}

}  // namespace

Json explainQuery(const Request& request) {
  explain::Question question;
  if (const Field answer = request.params["answer"]) question.answer = answer.count();
  if (const Field missing = request.params["missing"]) question.missing = missing.text();
  if (const Field limit = request.params["limit"]) question.limit = limit.count();
  if (!request.params["query"] &&
      workspace::queryAt(request.program(), request.offset()) == nullptr) {
    if (const core::Test* test = workspace::testAt(request.program(), request.offset())) {
      const explain::Subject subject = subjectOf(request, request.program());
      return withCaveat(
          explanationJson(request, explain::explainTest(subject, *test, request.runAllowance())),
          request.program());
    }
  }
  const Target target = targetOf(request);
  try {
    const explain::Explanation why = explain::explainQuery(
        subjectOf(request, *target.program), *target.query, question, request.runAllowance());
    return withCaveat(explanationJson(request, why), *target.program);
  } catch (const explain::BadQuestion& bad) {
    throw refusal(bad.what());
  }
}

Json profileQuery(const Request& request) {
  const Target target = targetOf(request);
  const explain::ProfileReport report =
      explain::profileQuery(*target.program, *target.query, tracingOptions(request));
  workspace::throwIfCancelled(request.cancellation);
  Json result = {{"summary", report.summary},
                 {"steps", report.steps},
                 {"answers", report.answers},
                 {"rows", Json::array()},
                 {"goals", Json::array()}};
  addEnding(request.client, report.ending, result);
  for (const explain::ProfileReport::Row& row : report.rows) {
    Json& added = result["rows"].emplace_back(Json{{"relation", row.relation},
                                                   {"calls", row.counts.calls},
                                                   {"failures", row.counts.failures},
                                                   {"answers", row.counts.answers},
                                                   {"steps", row.steps}});
    if (!row.clause.empty()) added["clause"] = row.clause;
    request.client.addLocation(added, row.span);
  }
  for (const auto& [span, steps] : report.goals)
    request.client.addLocation(result["goals"].emplace_back(Json{{"steps", steps}}), span);
  return withCaveat(std::move(result), *target.program);
}

Json searchTree(const Request& request) {
  constexpr std::uint32_t defaultNodes = 500;
  constexpr std::uint32_t mostNodes = 20'000;
  const Field count = request.params["nodes"];
  const Target target = targetOf(request);
  const trace::SearchTree tree = trace::traceSearchTree(
      evaluate::traceable(*target.program, *target.query, tracingOptions(request)),
      std::min(count ? count.count() : defaultNodes, mostNodes));
  workspace::throwIfCancelled(request.cancellation);
  Json result = {{"nodes", Json::array()}};
  addEnding(request.client, tree.ending, result);
  for (const trace::SearchTree::Event& event : tree.events) {
    Json& node = result["nodes"].emplace_back(
        Json{{"kind", nameOfEvent(event.kind)}, {"text", event.text}, {"turn", event.turn}});
    if (&event != &tree.events.front()) node["parent"] = event.parent;
    request.client.addLocation(node, event.span);
  }
  return withCaveat(std::move(result), *target.program);
}

}  // namespace relata::lsp
