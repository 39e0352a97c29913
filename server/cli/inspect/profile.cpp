#include <algorithm>
#include <utility>

#include "base/text.h"
#include "cli/command.h"
#include "cli/display_width.h"
#include "cli/evaluation.h"
#include "cli/inputs.h"
#include "cli/inspect/target.h"
#include "cli/inspect/why.h"
#include "cli/json_text.h"
#include "cli/snippet.h"

namespace relata::cli {
namespace {

using ProfileRow = explain::ProfileReport::Row;

double shareOf(const ProfileRow& row, const explain::ProfileReport& report) {
  return static_cast<double>(row.steps) /
         static_cast<double>(std::max<std::uint64_t>(report.steps, 1));
}

Report profileJson(const explain::ProfileReport& report) {
  Report json = {{"outcome", nameOf(report.ending.outcome)},
                 {"steps", report.steps},
                 {"answers", report.answers},
                 {"rows", Report::array()}};
  for (const ProfileRow& row : report.rows) {
    Report entry = {{"relation", row.relation}};
    if (!row.clause.empty()) entry["clause"] = row.clause;
    entry.update({{"calls", row.counts.calls},
                  {"failures", row.counts.failures},
                  {"answers", row.counts.answers},
                  {"steps", row.steps},
                  {"share", shareOf(row, report)}});
    if (!row.span.isBundled()) entry.update(placeReport(row.span));
    json["rows"].push_back(std::move(entry));
  }
  return json;
}

/// A sampled profile, with one sample for each stack.
Report speedscopeJson(const explain::ProfileReport& report, const Span& query) {
  Report frames = Report::array();
  for (const ProfileRow& row : report.rows) {
    Report& frame = frames.emplace_back(
        Report{{"name", row.clause.empty() ? row.relation
                                           : format("{}, clause {}", row.relation, row.clause)}});
    if (row.span && !row.span.isBundled())
      frame.update({{"file", row.span.file->path()}, {"line", row.span.lineNumber()}});
  }
  Report profile = {
      {"type", "sampled"},         {"name", excerpt(query.text())}, {"unit", "none"},
      {"startValue", 0},           {"endValue", report.steps},      {"samples", Report::array()},
      {"weights", Report::array()}};
  for (const explain::ProfileReport::Stack& stack : report.stacks) {
    profile["samples"].push_back(stack.rows);
    profile["weights"].push_back(stack.steps);
  }
  return {{"$schema", "https://www.speedscope.app/file-format-schema.json"},
          {"exporter", "relata " RELATA_VERSION},
          {"shared", {{"frames", std::move(frames)}}},
          {"profiles", Report::array({std::move(profile)})}};
}

}  // namespace

void printProfile(Output& output, const Span& query, const explain::ProfileReport& report) {
  constexpr std::size_t rowsAlwaysShown = 20;
  constexpr double leastShare = 0.01;
  printHeading(output, query, nameOf(report.ending.outcome), Style::Yellow, report.summary);
  std::vector<std::pair<const ProfileRow*, std::string>> shown;
  std::size_t widest = 0;
  for (const ProfileRow& row : report.rows) {
    if (report.rows.size() > rowsAlwaysShown && shareOf(row, report) < leastShare) continue;
    shown.emplace_back(&row, row.clause.empty() ? excerpt(row.relation) : "  clause " + row.clause);
    widest = std::max(widest, displayWidth(shown.back().second));
  }
  output.text(format("{:>6} {:>9} {:>9} {:>9}\n", "steps", "calls", "failures", "answers"),
              Style::Faint);
  for (const auto& [row, name] : shown) {
    output.text(format("{:5.1f}% {:9} {:9} {:9}  ", 100 * shareOf(*row, report), row->counts.calls,
                       row->counts.failures, row->counts.answers));
    output.field(name, row->clause.empty() ? Style::Strong : Style::Plain);
    output.text(std::string(widest + 2 - displayWidth(name), ' '));
    output.field(row->span.isBundled() ? "bundled" : placeText(row->span), Style::Faint).text("\n");
  }
  if (const std::size_t hidden = report.rows.size() - shown.size(); hidden > 0)
    output.text(format("and {} with under 1% each\n", counted(hidden, "more row")), Style::Faint);
}

Status profileCommand(const ParsedArguments& request, Console& console) {
  Inputs inputs(request, console);
  const auto program = inputs.expand(inputs.only());
  const Status read = Caveats(console.err).report(*program);
  const core::Run& query = findQuery(*program, request.target);
  const explain::ProfileReport report =
      explain::profileQuery(*program, query, solverOptions(request));
  if (request.format == "json") {
    console.out.verbatim(jsonText(profileJson(report)));
  } else if (request.format == "speedscope") {
    console.out.verbatim(jsonText(speedscopeJson(report, query.span)));
  } else {
    printProfile(console.out, query.span, report);
  }
  // The start of an endless search is as good a profile as any.
  const bool isFault = !report.ending.complete() && report.ending.outcome != Outcome::Budget;
  if (isFault) printEnding(console.err, query.span, report.ending);
  return std::max(read, isFault ? Status::Found : Status::Clean);
}

}  // namespace relata::cli
