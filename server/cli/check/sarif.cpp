#include <algorithm>
#include <utility>

#include "cli/check/formats.h"
#include "cli/json_text.h"
#include "cli/snippet.h"
#include "lsp/connection/uri.h"
#include "rules/registry.h"

namespace relata::cli {
namespace {

std::string_view sarifLevel(Severity severity) {
  return severity == Severity::Error || severity == Severity::Warning ? nameOf(severity) : "note";
}

Report sarifText(std::string_view text) { return {{"text", text}}; }

/// Braces would make a placeholder, and `[text](target)` a link.
Report sarifMessage(std::string_view text) {
  const bool resemblesLink = text.find("](") != std::string_view::npos;
  std::string escaped;
  for (const char byte : text) {
    if (resemblesLink && (byte == '[' || byte == ']')) escaped += '\\';
    if (byte == '{' || byte == '}') escaped += byte;
    escaped += byte;
  }
  return sarifText(escaped);
}

Report sarifArtifact(const SourceFile& file) { return {{"uri", lsp::uriReferenceOf(file.path())}}; }

Report sarifRegion(const Span& span) {
  const SnippetPosition place = placeOf(span);
  return {{"startLine", place.line},
          {"startColumn", place.column},
          {"endLine", place.endLine},
          {"endColumn", place.endColumn}};
}

Report sarifLocation(const Span& span) {
  if (!span) return Report::object();
  return {{"physicalLocation",
           {{"artifactLocation", sarifArtifact(*span.file)}, {"region", sarifRegion(span)}}}};
}

Report sarifFix(const Fix& fix) {
  Report change = {{"artifactLocation", sarifArtifact(*fix.edits.front().span.file)}};
  for (const TextEdit& edit : fix.edits) {
    change["replacements"].push_back({{"deletedRegion", sarifRegion(edit.span)},
                                      {"insertedContent", sarifText(edit.replacement)}});
  }
  return {{"description", sarifMessage(fix.title)},
          {"artifactChanges", Report::array({std::move(change)})},
          {"properties", {{"safe", fix.safe}}}};
}

Report sarifResult(const Diagnostic& diagnostic) {
  Report result = {{"ruleId", diagnostic.rule},
                   {"level", sarifLevel(diagnostic.severity)},
                   {"message", sarifMessage(diagnostic.message)},
                   {"locations", Report::array({sarifLocation(diagnostic.span)})}};
  const auto known = std::ranges::find(rules::allRules(), diagnostic.rule, &rules::Rule::name);
  if (known != rules::allRules().end()) result["ruleIndex"] = known - rules::allRules().begin();
  for (const Note& note : diagnostic.notes) {
    Report location = sarifLocation(note.span);
    location["id"] = result["relatedLocations"].size();
    location["message"] = sarifMessage(note.message);
    result["relatedLocations"].push_back(std::move(location));
  }
  for (const Fix& fix : diagnostic.fixes) {
    if (!fix.edits.empty()) result["fixes"].push_back(sarifFix(fix));
  }
  return result;
}

Report sarifDriver() {
  Report driver = {{"name", "Relata"}, {"semanticVersion", RELATA_VERSION}};
  for (const rules::Rule* rule : rules::allRules()) {
    driver["rules"].push_back(
        {{"id", rule->name},
         {"shortDescription", sarifText(rule->summary)},
         {"fullDescription", sarifText(rule->summary)},
         {"help", {{"text", rule->explanation}, {"markdown", rule->explanation}}},
         {"defaultConfiguration", {{"level", sarifLevel(rule->severity)}}}});
  }
  return driver;
}

}  // namespace

std::string diagnosticsAsSarif(std::span<const Diagnostic> diagnostics, bool complete) {
  Report log = {{"$schema",
                 "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
                 "sarif-schema-2.1.0.json"},
                {"version", "2.1.0"}};
  Report& run = log["runs"][0];
  run["tool"]["driver"] = sarifDriver();
  run["invocations"][0]["executionSuccessful"] = complete;
  run["columnKind"] = "unicodeCodePoints";
  run["newlineSequences"] = Report::array({"\r\n", "\n", "\r"});
  Report& results = run["results"] = Report::array();
  for (const Diagnostic& diagnostic : diagnostics) results.push_back(sarifResult(diagnostic));
  return jsonText(log);
}

}  // namespace relata::cli
