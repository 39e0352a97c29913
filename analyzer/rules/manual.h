#pragma once

#include <string>

#include "rules/rule.h"

/// Documentation made from the rules' own files. Each text ends with a line end.
namespace relata::rules {

/// One line a rule: its name, severity and summary.
std::string ruleListing();

/// One rule's explanation and examples, for a terminal.
std::string ruleText(const Rule& rule);

/// The same as a Markdown page.
std::string ruleMarkdown(const Rule& rule);
/// The whole of docs/rules.md, where each rule's anchor is its name.
std::string rulesPage();

}  // namespace relata::rules
