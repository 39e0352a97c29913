#include "rules/check.h"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "analysis/analysis.h"
#include "base/text.h"
#include "expand/core/directives.h"
#include "rules/grouping.h"
#include "rules/regions.h"
#include "rules/registry.h"
#include "rules/semantic_index.h"
#include "rules/written.h"
#include "syntax/encoding.h"
#include "syntax/language.h"

namespace relata::rules {
namespace {

/// The line that a directive speaks of. One on a line of its own also covers the rest of the form
/// that starts that line.
Span ignoredText(const Document& document, const Directive& directive) {
  const SourceFile& file = *document.file;
  const std::uint32_t line = file.lineOf(directive.subject);
  Span text{&file, file.lineStart(line), file.lineStart(line + 1)};
  if (directive.subject < directive.span.begin) return text;
  for (const Datum* datum : dataAround(document, {&file, directive.subject, directive.subject})) {
    if (datum->span.begin == directive.subject) text.end = std::max(text.end, datum->span.end);
  }
  return text;
}

void dropIgnored(const Document& document, std::vector<Diagnostic>& diagnostics) {
  std::map<std::string_view, std::vector<Span>> spans;
  for (const Directive& directive : directivesOf(document)) {
    if (directive.kind != Directive::Kind::Ignore) continue;
    for (const Span& word : directive.words) {
      spans[word.text()].push_back(ignoredText(document, directive));
    }
  }
  for (auto& entry : spans) {
    if (findRule(entry.first) == nullptr) continue;
    const Regions ignored(std::move(entry.second));
    std::erase_if(diagnostics, [&](const Diagnostic& diagnostic) {
      return diagnostic.rule == entry.first && ignored.around(diagnostic.span) != nullptr;
    });
  }
}

/// Nothing else is certain in a repaired form, or in the list around a syntax error.
void dropInRepairedForms(const Document& document, std::vector<Diagnostic>& diagnostics) {
  std::vector<Span> guessed = document.repaired;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.rule != "syntax-error") continue;
    const std::vector<const Datum*> path = dataAround(document, diagnostic.span);
    if (path.size() > 1) guessed.push_back(path[path.size() - 2]->span);
  }
  const Regions repaired(std::move(guessed));
  std::erase_if(diagnostics, [&](const Diagnostic& diagnostic) {
    if (diagnostic.rule == "syntax-error") return false;
    return repaired.around(diagnostic.span) != nullptr ||
           std::any_of(diagnostic.notes.begin(), diagnostic.notes.end(),
                       [&](const Note& note) { return repaired.around(note.span) != nullptr; });
  });
}

/// Keeps the first diagnostic at each span. Macros that copy their arguments make repeats too.
void dropRepeats(std::vector<Diagnostic>& diagnostics) {
  std::set<std::pair<std::uint32_t, std::uint32_t>> seen;
  std::erase_if(diagnostics, [&](const Diagnostic& diagnostic) {
    return !seen.emplace(diagnostic.span.begin, diagnostic.span.end).second;
  });
}

bool isFlowRule(std::string_view name) {
  return std::ranges::find(flowRules(), name, &Rule::name) != flowRules().end();
}

bool isTypeRule(std::string_view name) {
  return std::ranges::find(typeRules(), name, &Rule::name) != typeRules().end();
}

/// An unbound name may be a macro, such as one that tests for an endless search.
void dropFlowInUnknownForms(const SemanticIndex& semanticIndex,
                            std::vector<Diagnostic>& diagnostics) {
  if (semanticIndex.undefined.empty()) return;
  std::vector<Span> spans;
  for (const auto& [call, place] : semanticIndex.calls) {
    const core::Binding* callee = bindingOf(*call->callee);
    if (callee != nullptr && isUnbound(*callee)) spans.push_back(call->span);
  }
  const Regions unknown(std::move(spans));
  std::erase_if(diagnostics, [&](const Diagnostic& diagnostic) {
    return unknown.around(diagnostic.span) != nullptr &&
           (isFlowRule(diagnostic.rule) || isTypeRule(diagnostic.rule));
  });
}

/// The types of code that does not say what was meant are wrong for that reason.
void dropTypesOfMisreadForms(const Program& program, std::vector<Diagnostic>& diagnostics) {
  if (std::ranges::none_of(diagnostics, isTypeRule, &Diagnostic::rule)) return;
  const Regions forms = topLevelForms(program);
  std::set<const Span*> misread;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity <= Severity::Warning && !isTypeRule(diagnostic.rule) &&
        findRule(diagnostic.rule)->changesMeaning) {
      misread.insert(forms.around(diagnostic.span));
    }
  }
  misread.erase(nullptr);
  const auto isMisread = [&](const Span& span) { return misread.contains(forms.around(span)); };
  std::erase_if(diagnostics, [&](const Diagnostic& diagnostic) {
    return isTypeRule(diagnostic.rule) &&
           (isMisread(diagnostic.span) ||
            std::ranges::any_of(diagnostic.notes, isMisread, &Note::span));
  });
}

/// Drops what probably follows from another fault in the same top-level form: hints beside an
/// error, and hints and flow warnings about code that does not say what was meant.
void dropConsequences(const Program& program, std::vector<Diagnostic>& diagnostics) {
  const Regions forms = topLevelForms(program);
  std::set<const Span*> faulty;
  std::set<const Span*> misread;
  for (const Diagnostic& diagnostic : diagnostics) {
    const Span* form = forms.around(diagnostic.span);
    if (form == nullptr || diagnostic.severity > Severity::Warning) continue;
    const bool changesMeaning = findRule(diagnostic.rule)->changesMeaning;
    if (changesMeaning) misread.insert(form);
    if (changesMeaning || diagnostic.severity == Severity::Error) faulty.insert(form);
  }
  const auto isMisread = [&](const Span& span) { return misread.contains(forms.around(span)); };
  std::erase_if(diagnostics, [&](const Diagnostic& diagnostic) {
    if (diagnostic.severity == Severity::Hint)
      return faulty.contains(forms.around(diagnostic.span));
    if (diagnostic.severity == Severity::Error || !isFlowRule(diagnostic.rule)) return false;
    return isMisread(diagnostic.span) ||
           std::any_of(diagnostic.notes.begin(), diagnostic.notes.end(),
                       [&](const Note& note) { return isMisread(note.span); });
  });
}

void sortByPosition(std::vector<Diagnostic>& diagnostics) {
  std::sort(diagnostics.begin(), diagnostics.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return std::tie(a.span.begin, a.rule, a.span.end) < std::tie(b.span.begin, b.rule, b.span.end);
  });
}

/// A saved REPL session, told by its prompts, is no program. Gives the first prompt at which
/// something was typed, or null for any other file.
const Datum* transcriptPromptIn(const Document& document) {
  const auto isPrompt = [](const Datum* form) { return form->isSymbol(">"); };
  if (std::ranges::count_if(document.forms, isPrompt) < 2) return nullptr;
  const auto typed = std::ranges::adjacent_find(document.forms, [&](const Datum* form,
                                                                    const Datum* next) {
    return isPrompt(form) && !isPrompt(next) && form->span.lineNumber() == next->span.lineNumber();
  });
  return typed != document.forms.end() ? *typed : nullptr;
}

/// For a file that gets no diagnostics, a note that says so if it may pass for a clean program.
std::vector<Diagnostic> whyUnchecked(const Program& program, const CheckOptions& options) {
  Diagnostic note{.rule = "syntax-error", .severity = Severity::Info, .span = {}, .message = {}};
  const auto setting = options.severities.find(note.rule);
  if (setting != options.severities.end() && !setting->second) return {};
  const SourceFile& file = *program.entry->file;
  const Datum* prompt = program.usesMiniKanren ? transcriptPromptIn(*program.entry) : nullptr;
  if (const std::string_view cause = refusalOfWxme(file.text()); !cause.empty()) {
    note.span = {&file, 0, 1};
    note.message = format("this file is not checked: {}", cause);
  } else if (prompt != nullptr) {
    note.span = prompt->span;
    note.message = "this file is not checked: its `>` prompts make it a transcript of a REPL";
  } else {
    return {};
  }
  return {note};
}

}  // namespace

bool getsDiagnostics(const Program& program) {
  return program.usesMiniKanren && !program.isImplementation &&
         transcriptPromptIn(*program.entry) == nullptr;
}

std::vector<Diagnostic> check(const Program& program, const analysis::Analysis& analysis,
                              const CheckOptions& options) {
  if (!getsDiagnostics(program)) return whyUnchecked(program, options);
  const SemanticIndex semanticIndex(program);
  Context context{program, analysis, semanticIndex, options.strict};
  const bool isPartlyUnread = unreadTextOf(*program.entry).has_value();
  for (const Rule* rule : allRules()) {
    if (isPartlyUnread && rule->name != "missing-import") continue;
    context.rule = rule;
    rule->check(context);
  }

  std::vector<Diagnostic> diagnostics = std::move(context.found);
  std::erase_if(diagnostics, [&](const Diagnostic& diagnostic) {
    const auto setting = options.severities.find(diagnostic.rule);
    return diagnostic.span.file != program.entry->file.get() ||
           (setting != options.severities.end() && !setting->second);
  });
  if (diagnostics.empty()) return {};
  dropInRepairedForms(*program.entry, diagnostics);
  dropFlowInUnknownForms(semanticIndex, diagnostics);
  dropRepeats(diagnostics);
  dropIgnored(*program.entry, diagnostics);
  dropTypesOfMisreadForms(program, diagnostics);
  dropConsequences(program, diagnostics);

  sortByPosition(diagnostics);
  groupStrayText(*program.entry, diagnostics);
  groupUnboundNames(context, diagnostics);
  sortByPosition(diagnostics);
  for (Diagnostic& diagnostic : diagnostics) {
    const auto setting = options.severities.find(diagnostic.rule);
    if (setting != options.severities.end())
      diagnostic.severity = setting->second.value_or(diagnostic.severity);
  }
  return diagnostics;
}

std::vector<Diagnostic> check(const Program& program, const CheckOptions& options) {
  if (!getsDiagnostics(program)) return whyUnchecked(program, options);
  // The analysis ends with this call, so it may borrow the program.
  const std::shared_ptr<const Program> borrowed(std::shared_ptr<void>(), &program);
  return check(program, *analysis::analyze(borrowed), options);
}

}  // namespace relata::rules
