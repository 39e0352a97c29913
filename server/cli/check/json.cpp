#include <utility>

#include "cli/check/formats.h"
#include "cli/json_text.h"

namespace relata::cli {
namespace {

Report fixReport(const Fix& fix) {
  Report edits = Report::array();
  for (const TextEdit& edit : fix.edits) {
    edits.emplace_back(placeReport(edit.span))["replacement"] = edit.replacement;
  }
  return {{"title", fix.title}, {"safe", fix.safe}, {"edits", std::move(edits)}};
}

Report diagnosticReport(const Diagnostic& diagnostic) {
  Report report = placeReport(diagnostic.span);
  report["rule"] = diagnostic.rule;
  report["severity"] = nameOf(diagnostic.severity);
  report["message"] = diagnostic.message;
  report["notes"] = Report::array();
  for (const Note& note : diagnostic.notes) {
    report["notes"].emplace_back(placeReport(note.span))["message"] = note.message;
  }
  report["fixes"] = Report::array();
  for (const Fix& fix : diagnostic.fixes) report["fixes"].push_back(fixReport(fix));
  return report;
}

}  // namespace

std::string diagnosticsAsJson(std::span<const Diagnostic> diagnostics) {
  Report report;
  Report& list = report["diagnostics"] = Report::array();
  for (const Diagnostic& diagnostic : diagnostics) list.push_back(diagnosticReport(diagnostic));
  return jsonText(report);
}

}  // namespace relata::cli
