#include <algorithm>
#include <optional>

#include "analysis/types/printing.h"
#include "base/text.h"
#include "rules/list.h"
#include "rules/types/slip_report.h"

namespace relata::rules {
namespace {

using analysis::types::Constructor;
using analysis::types::Grammar;

/// Writes the clause for one constructor, in the style of a choice's own.
class CaseWriter {
 public:
  CaseWriter(const Grammar& grammar, const relations::Relation& relation,
             relations::VariableId parameter)
      : grammar_(grammar), subject_(relation.nameOf(parameter)) {
    for (relations::VariableId i = 0; i < relation.parameterCount; ++i) {
      taken_.emplace_back(relation.nameOf(i));
    }
  }

  std::string condeClause(const Constructor& constructor) const {
    if (const std::string test = sortTest(constructor); !test.empty()) {
      return format("({} fail)", test);
    }
    std::vector<std::string> names = taken_;
    const std::string pattern = analysis::types::patternText(grammar_, constructor, names);
    const std::span<const std::string> fresh = std::span(names).subspan(taken_.size());
    if (fresh.empty()) return format("((== {} '{}) fail)", subject_, pattern);
    return format("((fresh ({}) (== {} `{}) fail))", join(fresh, " "), subject_, pattern);
  }

  /// `subjects` is the list after the keyword.
  std::string matcheClause(const Constructor& constructor, const Datum& subjects) const {
    std::vector<std::string> names = taken_;
    const std::string test = sortTest(constructor);
    std::vector<std::string> patterns;
    for (const Datum* subject : subjects.items) {
      patterns.push_back(subject->isSymbol(subject_) && test.empty()
                             ? analysis::types::patternText(grammar_, constructor, names)
                             : format(",{}", subject->span.text()));
    }
    return format("(({}) {}fail)", join(patterns, " "), test.empty() ? "" : test + " ");
  }

 private:
  /// Such as `(numbero x)`; empty unless the constructor is a built-in type.
  std::string sortTest(const Constructor& constructor) const {
    if (constructor.kind != Constructor::Kind::Include) return "";
    const auto* goal = std::ranges::find(
        builtinGoals, analysis::types::sortsOfBuiltin(constructor.tail), &BuiltinGoal::sorts);
    return format("({} {})", goal->name(), subject_);
  }

  const Grammar& grammar_;
  std::string_view subject_;
  std::vector<std::string> taken_;
};

/// The edit that adds the clauses after the last one, or nothing for a choice in another style.
std::optional<TextEdit> addClauses(const Context& context, const relations::Relation& relation,
                                   const analysis::types::MissingCases& missing) {
  const relations::Goal& choice = relation.goals[missing.choice];
  const auto* disjunction = choice.expr->as<core::Disjunction>();
  const Span last = relation.goals[relation.childrenOf(choice).back()].span;
  const Written written = writtenAt(*context.program.entry, last);
  if (disjunction == nullptr || written.parent == nullptr || written.datum->items.empty() ||
      disjunction->style == core::Disjunction::Style::Disj) {
    return std::nullopt;
  }
  const bool matches = isMatcher(headOf(*written.parent));
  Datum subjects = *written.parent->items[1];
  if (headOf(*written.parent) == "defmatche") subjects.items = subjects.items.subspan(1);
  if (matches && !subjects.isProperList()) return std::nullopt;
  const CaseWriter writer(analysis::typeFindingsOf(context.analysis).declared.grammar, relation,
                          missing.parameter);
  const std::string indent(last.file->positionOf(last.begin, ColumnUnit::CodePoint).column, ' ');
  std::string text;
  for (const Constructor* constructor : missing.constructors) {
    text +=
        std::string(last.file->lineEnd()) + indent +
        (matches ? writer.matcheClause(*constructor, subjects) : writer.condeClause(*constructor));
  }
  return insertAfter(last, std::move(text));
}

void checkMissingCase(Context& context) {
  const analysis::types::TypeFindings& findings = analysis::typeFindingsOf(context.analysis);
  for (const analysis::types::MissingCases& missing : findings.missing) {
    const relations::Relation& relation = findings.patterns.model[missing.relation];
    if (relation.nameSpan.file != context.program.entry->file.get()) continue;
    std::vector<std::string> cases;
    cases.reserve(missing.constructors.size());
    for (const Constructor* constructor : missing.constructors) {
      cases.push_back(
          inBackticks(analysis::types::constructorText(findings.declared.grammar, *constructor)));
    }
    Diagnostic& diagnostic = context.report(
        relation.nameSpan, format("`{}` has no clause in which `{}` is {}", relation.name.text(),
                                  relation.nameOf(missing.parameter), inWords(cases)));
    if (const Span& declared = missing.constructors.front()->span) {
      diagnostic.notes.push_back({declared, "the case is declared here"});
    }
    if (std::optional<TextEdit> edit = addClauses(context, relation, missing)) {
      diagnostic.fixes.push_back(
          {cases.size() > 1 ? "Add the clauses" : "Add the clause", {std::move(*edit)}});
    }
  }
}

}  // namespace

const Rule missingCaseRule = {
    .name = "missing-case",
    .severity = Severity::Hint,
    .summary = "A relation that leaves out a case of its declared type.",
    .explanation = R"(
Each clause takes the same parameter apart, and none matches one of the patterns of its declared
[type](types.md), so the relation fails on such terms. One that leaves out most of the patterns is
taken to pick some on purpose. The fix adds a clause for each, with `fail` where its goals go.
)",
    .bad = R"(
;; relata: type shape = dot | (circle ,number) | (square ,number)
;; relata: signature (shape number)
(defrel (widtho shape width)
  (conde
    ((== shape 'dot) (== width 0))
    ((== shape `(square ,width)))))
)",
    .good = R"(
;; relata: type shape = dot | (circle ,number) | (square ,number)
;; relata: signature (shape number)
(defrel (widtho shape width)
  (conde
    ((== shape 'dot) (== width 0))
    ((== shape `(square ,width)))
    ((== shape `(circle ,width)))))
)",
    .check = checkMissingCase,
};

}  // namespace relata::rules
