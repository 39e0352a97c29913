#include "rules/harness.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "base/text.h"
#include "rules/fix.h"
#include "support/programs.h"

namespace relata::testing_support {
namespace {

void addProgramLine(RuleCase& ruleCase, std::string line) {
  const std::size_t marker = line.find(" ; expect: ");
  if (marker != std::string::npos) {
    const auto number = std::count(ruleCase.text.begin(), ruleCase.text.end(), '\n') + 1;
    std::istringstream items(line.substr(marker + 11));
    for (std::string rule; items >> rule;) {
      std::string phrase;
      if (rule.ends_with(',')) rule.pop_back();
      if ((items >> std::ws).peek() == '"') std::getline(items.ignore(), phrase, '"');
      if (items.peek() == ',') items.ignore();
      ruleCase.expected.push_back({static_cast<std::uint32_t>(number), rule, phrase});
    }
    line.erase(line.find_last_not_of(' ', marker) + 1);
  }
  ruleCase.text += line + "\n";
}

std::string trimmedText(std::string text) { return text.erase(text.find_last_not_of("\r\n") + 1); }

std::string withLineEnd(const std::string& text, const std::string& lineEnd) {
  std::string converted;
  for (const char character : text)
    converted += character == '\n' ? lineEnd : std::string(1, character);
  return converted;
}

void verifyDiagnostics(const RuleCase& ruleCase, const std::string& rule,
                       std::vector<Diagnostic> unmatched) {
  for (const RuleCase::Expectation& expected : ruleCase.expected) {
    const auto found = std::find_if(unmatched.begin(), unmatched.end(), [&](const Diagnostic& d) {
      return d.span.lineNumber() == expected.line && d.rule == expected.rule &&
             d.message.find(expected.phrase) != std::string::npos;
    });
    if (found != unmatched.end()) {
      unmatched.erase(found);
    } else {
      ADD_FAILURE() << "missing " << expected.line << ": " << expected.rule << ": "
                    << expected.phrase;
    }
  }
  std::erase_if(unmatched, [&](const Diagnostic& diagnostic) {
    return diagnostic.severity > Severity::Warning && diagnostic.rule != rule;
  });
  if (!unmatched.empty()) ADD_FAILURE() << "unexpected " << listing(unmatched);
}

void verifyEachFix(const Document& document, const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    for (const Fix& fix : diagnostic.fixes) {
      const std::string text = rules::applyEdits(document.file->text(), fix.edits);
      const auto fixed = readDocument(std::make_shared<SourceFile>("fixed.scm", text));
      EXPECT_NE(text, document.file->text()) << fix.title;
      EXPECT_LE(fixed->faults.size(), document.faults.size()) << fix.title << "\n" << text;
      EXPECT_GE(fixed->comments.size(), document.comments.size()) << fix.title << "\n" << text;
    }
  }
}

void verifyFixAll(const RuleCase& ruleCase, const std::string& lineEnd, bool unsafe) {
  const rules::Reload reload = [&](const std::shared_ptr<const SourceFile>& file) {
    return programOf(std::string(file->text()), ruleCase.neighbours);
  };
  const auto program = programOf(withLineEnd(ruleCase.text, lineEnd), ruleCase.neighbours);
  const rules::FixResult result = rules::fixAll(program, reload, ruleCase.options, unsafe);
  const std::string text(result.program->entry->file->text());
  if (const auto& expected = unsafe ? ruleCase.fixed : ruleCase.safelyFixed) {
    EXPECT_EQ(trimmedText(text), trimmedText(withLineEnd(*expected, lineEnd)));
  }
  if (result.applied == 0) return;
  EXPECT_EQ(rules::fixAll(result.program, reload, ruleCase.options, unsafe).applied, 0U)
      << "the fixes do not settle:\n"
      << text;
}

}  // namespace

std::string readText(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::vector<RuleCase> parseRuleCases(const std::string& text) {
  std::vector<RuleCase> cases;
  std::string* section = nullptr;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(";; === ")) {
      cases.push_back({line.substr(7)});
      cases.back().options.strict = line.find("[strict]") != std::string::npos;
      section = nullptr;
    } else if (cases.empty()) {
      continue;
    } else if (line == ";; --- fixed") {
      section = &cases.back().fixed.emplace();
    } else if (line == ";; --- safely fixed") {
      section = &cases.back().safelyFixed.emplace();
    } else if (line.starts_with(";; --- file ")) {
      section = &cases.back().neighbours[line.substr(12)];
    } else if (section != nullptr) {
      *section += line + "\n";
    } else {
      addProgramLine(cases.back(), line);
    }
  }
  return cases;
}

void verify(const RuleCase& ruleCase, const std::string& rule) {
  SCOPED_TRACE(rule + ": " + ruleCase.title);
  const auto program = programOf(ruleCase.text, ruleCase.neighbours);
  const std::vector<Diagnostic> diagnostics = rules::check(*program, ruleCase.options);
  verifyDiagnostics(ruleCase, rule, diagnostics);
  verifyEachFix(*program->entry, diagnostics);
  verifyFixAll(ruleCase, "\n", true);
  if (ruleCase.fixed) verifyFixAll(ruleCase, "\r\n", true);
  if (ruleCase.safelyFixed) verifyFixAll(ruleCase, "\n", false);
}

std::string listing(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    text +=
        format("{}: {}: {}\n", diagnostic.span.lineNumber(), diagnostic.rule, diagnostic.message);
  }
  return text;
}

}  // namespace relata::testing_support
