// The part of `Session` that shows a halted search.

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "dap/session.h"
#include "platform/files.h"
#include "platform/path.h"
#include "rpc/error.h"

namespace relata::dap {

using Term = evaluate::PausedSearch::Term;

Json DebugSession::placeOf(const Span& span) const {
  if (!span || span.file->path().starts_with('<')) return {{"line", 0}, {"column", 0}};
  const Position start = span.file->positionOf(span.begin, ColumnUnit::Utf16);
  const Position end = span.file->positionOf(span.end, ColumnUnit::Utf16);
  const std::string& path = span.file->path();
  return {
      {"source", {{"name", platform::fileNameOf(path)}, {"path", platform::absolutePath(path)}}},
      {"line", start.line + firstLine_},
      {"column", start.column + firstColumn_},
      {"endLine", end.line + firstLine_},
      {"endColumn", end.column + firstColumn_}};
}

/// An id counts from 1, since clients take 0 for none.
std::size_t DebugSession::frameIn(const Field& id) {
  if (id.count() == 0 || id.count() > paused().frameCount()) id.reject("a frame of the stack");
  return id.count() - 1;
}

Json DebugSession::stackTrace(const Field& arguments) {
  constexpr std::size_t mostFrames = 1000;
  const std::size_t total = paused().frameCount();
  const std::size_t first = arguments["startFrame"] ? arguments["startFrame"].count() : 0;
  const std::size_t asked = arguments["levels"] ? arguments["levels"].count() : 0;
  const std::size_t end =
      std::min(total, first + (asked == 0 ? mostFrames : std::min(asked, mostFrames)));
  Json frames = Json::array();
  for (std::size_t at = first; at < end; ++at) {
    const auto [call, span] = paused().frame(at);
    frames.emplace_back(placeOf(span))
        .update({{"id", at + 1},
                 {"name", call.empty() ? excerpt(debuggee().query().span.text()) : call}});
  }
  return {{"stackFrames", std::move(frames)}, {"totalFrames", total}};
}

Json DebugSession::scopes(const Field& arguments) {
  const std::size_t frame = frameIn(arguments["frameId"]);
  Json list = Json::array();
  const auto add = [&](std::string_view name, std::vector<Term> terms) {
    references_.push_back(std::move(terms));
    list.push_back(
        {{"name", name}, {"variablesReference", references_.size()}, {"expensive", false}});
  };
  auto [locals, constraints] = paused().locals(frame);
  add("Variables", std::move(locals));
  list[0]["presentationHint"] = "locals";
  std::vector<Term> goals;
  goals.reserve(constraints.size());
  for (std::string& goal : constraints)
    goals.push_back({std::to_string(goals.size() + 1), std::move(goal)});
  if (!goals.empty()) add("Constraints", std::move(goals));
  if (const std::size_t last = paused().frameCount() - 1; frame != last)
    add("Query", paused().locals(last).variables);
  return {{"scopes", std::move(list)}};
}

Json DebugSession::variableOf(Term term) {
  const bool hasParts = !term.parts.empty();
  if (hasParts) references_.push_back(std::move(term.parts));
  if (term.isUnbound) term.value = term.value == term.name ? "unbound" : term.value + ", unbound";
  return {{"name", term.name},
          {"value", term.value},
          {"variablesReference", hasParts ? references_.size() : 0}};
}

Json DebugSession::variables(const Field& arguments) {
  const Field reference = arguments["variablesReference"];
  if (reference.count() == 0 || reference.count() > references_.size())
    reference.reject("a reference from this pause");
  Json list = Json::array();
  for (Term& term : std::vector(references_[reference.count() - 1]))
    list.push_back(variableOf(std::move(term)));
  return {{"variables", std::move(list)}};
}

Json DebugSession::evaluate(const Field& arguments) {
  const std::string expression = arguments["expression"].text();
  const std::size_t frame = arguments["frameId"] ? frameIn(arguments["frameId"]) : 0;
  for (Term& term : paused().locals(frame).variables) {
    if (term.name != expression) continue;
    const Json shown = variableOf(std::move(term));
    return {{"result", shown["value"]}, {"variablesReference", shown["variablesReference"]}};
  }
  if (arguments["context"] && arguments["context"].text() == "hover")
    throw rpc::Error(rpc::ErrorCode::InvalidParams, "it is no variable of this goal");
  const evaluate::ProbeResult result = debuggee().evaluate(expression, paused(), frame);
  if (!result.ending.complete())
    throw rpc::Error(rpc::ErrorCode::InvalidParams, result.ending.detail);
  return {{"result", excerpt(result.text, 10'000)}, {"variablesReference", 0}};
}

}  // namespace relata::dap
