#include "expand/forms/expander.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/limits.h"
#include "base/text.h"
#include "expand/forms/annotations.h"
#include "expand/forms/keywords.h"
#include "expand/implementation/implementation.h"
#include "expand/scopes/syntax_rules.h"
#include "syntax/write.h"

namespace relata::expand {
namespace {

/// Whether an argument means the same to a procedure and to nearly any macro.
bool isPlainArgument(const Datum* argument) {
  if (argument->items.empty()) return !argument->isList();
  const std::string_view head = headOf(*argument);
  if (isAmong(head, "quote quasiquote run run*")) return true;
  return isAmong(head, "cons list build-num") &&
         std::ranges::all_of(argument->items, isPlainArgument);
}

/// Whether a use of `eval` may make a definition.
bool mayEvaluateDefinition(Names& names, const Datum& call, Scope& scope) {
  if (call.items.size() < 2 || !isTagged(*call.items[1], "quote")) return true;
  const Datum& code = *call.items[1]->items[1];
  return isAmong(headOf(code), "begin set!") ||
         (!code.items.empty() && names.mayDefine(*code.items[0], scope));
}

std::string opaqueMacroReason(const Meaning& macro) {
  const std::string_view name = macro.binding->name.text();
  if (macro.internal) return searchInternalReason(name);
  return format("{}`{}` is not supported", macro.binding->span ? "the procedural macro " : "",
                name);
}

[[noreturn]] void refuseAsValue(const Datum& name, const Meaning& meaning) {
  const std::string_view text = name.name.text();
  if (isAmong(text, "unquote unquote-splicing")) {
    malformed(name, "this comma is outside any quasiquote");
  }
  // Elsewhere, many of the forms that are built in here are procedures or plain names.
  if (meaning.kind == Meaning::Kind::Form && meaning.relational) {
    malformed(name, format("`{}` is a form, not a value: write {}", text, meaning.form->signature));
  }
  if (meaning.kind == Meaning::Kind::OpaqueMacro)
    throw Refusal{nullptr, opaqueMacroReason(meaning)};
  unsupported(
      format("`{}`{}", text, meaning.kind == Meaning::Kind::ForeignProcedure ? "" : " as a value"));
}

}  // namespace

Expander::Expander(Program& program, const ExpandOptions& options, SyntaxEnvironment& environment,
                   Budget& budget)
    : program_(program),
      options_(options),
      data_(program.arena, budget),
      names_(program, options, scratch_, data_),
      proceduralMacros_(*this, options, environment, budget) {}

Expander::Unnoticed::Unnoticed(Expander& expander)
    : x_(expander),
      evidence_(expander.evidence),
      faults_(expander.program_.faults.size()),
      hadUnknownNames_(expander.program_.hasUnknownNames) {}

Expander::Unnoticed::~Unnoticed() {
  x_.evidence = evidence_;
  x_.program_.faults.resize(faults_);
  x_.program_.hasUnknownNames = hadUnknownNames_;
}

void Expander::requireEvaluation(const std::string& what) {
  if (runsMacros()) return;
  program_.needsEvaluation = true;
  unsupported(what);
}

void Expander::noteOpaque(const Meaning& meaning) {
  program_.needsEvaluation |=
      meaning.callsExpander || (meaning.transformer != nullptr && !runsMacros());
}

Expander::Deeper::Deeper(Expander& expander, std::size_t levels)
    : depth_(expander.depth_), levels_(levels) {
  if (depth_ + levels > limits::expansionDepth) {
    throw LimitPassed{
        format("this form expands past the limit of {} levels", limits::expansionDepth)};
  }
  depth_ += levels;
}

core::Expr* Expander::expand(const Datum& datum, Scope& scope) {
  data_.spend();
  try {
    switch (datum.kind) {
      case DatumKind::Symbol:
        return expandName(datum, scope);
      case DatumKind::List:
        return expandList(datum, scope);
      case DatumKind::Foreign:
        requireEvaluation(format("the literal {}", shown(datum)));
        [[fallthrough]];
      default: {
        auto* constant = node<core::Constant>(datum);
        constant->datum = &datum;
        return constant;
      }
      case DatumKind::Invalid: {
        core::Opaque* invalid = opaque(datum, scope, "this text is not valid Scheme");
        invalid->malformed = true;
        return invalid;
      }
    }
  } catch (Refusal& refusal) {
    return refuse(datum, scope, std::move(refusal));
  }
}

core::Exprs Expander::expandAll(Items items, Scope& scope) {
  const std::span<const core::Expr*> all = allocate<const core::Expr*>(items.size());
  for (std::size_t index = 0; index < items.size(); ++index) {
    all[index] = expand(*items[index], scope);
  }
  return all;
}

core::Expr* Expander::expandSequence(Items items, const Datum& owner, Scope& scope) {
  if (items.empty()) return unspecified(owner);
  if (items.size() == 1) return expand(*items[0], scope);
  const Deeper deeper(*this, 1);
  auto* sequence = node<core::Sequence>(owner);
  sequence->items = expandAll(items, scope);
  return sequence;
}

core::Expr* Expander::expandName(const Datum& name, Scope& scope) {
  Meaning& meaning = names_.resolve(name, scope);
  if (meaning.kind == Meaning::Kind::Macro && meaning.macro == nullptr) {
    const Deeper deeper(*this);
    return expand(applyMacro(meaning, name, scope), scope);
  }
  if (meaning.kind != Meaning::Kind::Variable && meaning.kind != Meaning::Kind::Unbound) {
    program_.hasUnknownNames |= name.isSymbol("load") || name.isSymbol("eval");
    noteOpaque(meaning);
    refuseAsValue(name, meaning);
  }
  noteUse(name, meaning);
  return reference(name, meaning);
}

void Expander::noteUse(const Datum& name, const Meaning& meaning) {
  names_.note(name, meaning);
  if (meaning.kind == Meaning::Kind::Unbound && !meaning.binding->assigned) ++evidence.unboundUses;
  if (meaning.callsExpander && firstExpanderCall == nullptr && names_.wantedByMacro == nullptr) {
    firstExpanderCall = &data_.written(name);
  }
  if (!meaning.relational) return;
  evidence.miniKanren = true;
  if (!evidence.laterEdition && meaning.binding->primitive != nullptr) {
    evidence.laterEdition = meaning.binding->name != "==" && meaning.binding->name != "succeed";
  }
}

core::Expr* Expander::reference(const Datum& at, Meaning& meaning) {
  if (meaning.binding->kind == core::BindingKind::Global) names_.want(meaning);
  auto* made = node<core::Reference>(at);
  made->binding = meaning.binding;
  return made;
}

core::Expr* Expander::callBuiltin(const Datum& at, std::string_view name, core::Exprs arguments) {
  core::Expr* callee = reference(at, *names_.builtin(Symbol(name)));
  callee->generated = true;
  auto* call = generated<core::Call>(at);
  call->callee = callee;
  call->arguments = arguments;
  return call;
}

core::Expr* Expander::expandList(const Datum& written, Scope& scope) {
  const Deeper deeper(*this);
  for (const Datum* next = &written;;) {
    if (!next->isList()) return expand(*next, scope);
    const Datum& list = data_.flattened(*next);
    if (list.items.empty()) return expandEmptyList(list);
    const Datum& head = *list.items[0];
    if (!head.isSymbol()) return expandCall(list, nullptr, scope);
    Meaning& meaning = names_.resolve(head, scope, Usage::Head);
    if (const Datum* plain = withoutAnnotations(*this, list, meaning)) {
      next = plain;
      continue;
    }
    switch (meaning.kind) {
      case Meaning::Kind::Macro:
        next = &applyMacro(meaning, list, scope);
        continue;
      case Meaning::Kind::OpaqueMacro:
        noteOpaque(meaning);
        return opaque(list, scope, opaqueMacroReason(meaning));
      case Meaning::Kind::Form:
        noteUse(head, meaning);
        return expandForm(*meaning.form, list, scope);
      case Meaning::Kind::Unbound:
        return expandUnknownCall(list, meaning, scope);
      default:
        return expandCall(list, &meaning, scope);
    }
  }
}

core::Expr* Expander::expandEmptyList(const Datum& list) {
  std::vector<Fix> fixes;
  if (list.mark == 0) fixes.push_back({"Quote the empty list", {{list.span, "'()"}}, false});
  if (emptyListIsInvalid) {
    malformed(list, "`()` is not an expression: the empty list is written `'()`", fixes);
  }
  report({&list, "only some Schemes take a bare `()`: the empty list is written `'()`", fixes},
         Severity::Hint);
  auto* constant = node<core::Constant>(list);
  constant->datum = &list;
  constant->quoting = core::Quoting::Quote;
  return constant;
}

core::Expr* Expander::expandForm(const Form& form, const Datum& list, Scope& scope) {
  if (list.tail != nullptr) misshapen(list, list.tail);
  switch (form.role) {
    case Form::Role::Expression:
    case Form::Role::Begin:
      return form.expand(*this, list, scope);
    case Form::Role::Goal: {
      const Counted delayed(names_.delay, queries == 0);
      return form.expand(*this, list, scope);
    }
    case Form::Role::Rewrite:
      return expand(form.rewrite(*this, list, scope), scope);
    case Form::Role::Declaration: {
      const Datum* forms = &nestedDeclaration(form, list);
      return expandBody(Items(&forms, 1), list, scope);
    }
    case Form::Role::Definitions:
      form.rewrite(*this, list, scope);
      [[fallthrough]];
    default:
      if (list.items.size() < 3) misshapen(list);
      malformed(list, format("`{}` cannot stand here, where an expression is expected; a closing "
                             "parenthesis may be missing before it",
                             form.name()));
  }
}

core::Expr* Expander::expandCall(const Datum& list, Meaning* callee, Scope& scope) {
  if (list.tail != nullptr) {
    if (program_.host == Host::Racket && list.tail->kind == DatumKind::Invalid) {
      unsupported("infix dot notation");
    }
    malformed(list, "a call cannot have a dot in it; a pair of data needs a quote or `cons`");
  }
  const Items arguments = list.items.subspan(1);
  if (const Datum* call = withKeywordsGathered(*this, list, callee)) return expand(*call, scope);
  auto* call = node<core::Call>(list);
  const Datum& head = *list.items[0];
  if (callee == nullptr) {
    call->callee = expand(head, scope);
  } else if (callee->kind == Meaning::Kind::ForeignProcedure) {
    noteOpaque(*callee);
    program_.hasUnknownNames |= head.isSymbol("eval") && mayEvaluateDefinition(names_, list, scope);
    call->callee = opaque(head, scope, format("`{}` is not supported", head.name.text()));
  } else {
    noteUse(head, *callee);
    call->callee = reference(head, *callee);
  }
  call->arguments = expandAll(arguments, scope);
  return call;
}

/// An unbound head may be a macro, unknown or misspelt, whose arguments are not expressions.
core::Expr* Expander::expandUnknownCall(const Datum& list, Meaning& callee, Scope& scope) {
  const Items arguments = list.items.subspan(1);
  const bool mayBeDefinedLater = mayEvaluateData && !program_.hasUnknownNames;
  if (list.tail == nullptr &&
      (mayBeDefinedLater || std::ranges::all_of(arguments, isPlainArgument))) {
    return expandCall(list, &callee, scope);
  }
  const Datum& head = *list.items[0];
  const std::string reason = format("`{}` is not defined", head.name.text());
  if (program_.hasUnknownNames) {
    ++evidence.unboundUses;
    return opaque(list, scope, reason + " here, and may come from code that Relata cannot read");
  }
  noteUse(head, callee);
  auto* call = node<core::Call>(list);
  call->callee = reference(head, callee);
  const std::span<const core::Expr*> unread = allocate<const core::Expr*>(arguments.size());
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    core::Opaque* argument = opaque(*arguments[index], scope, reason);
    argument->malformed = true;
    unread[index] = argument;
  }
  call->arguments = unread;
  return call;
}

const Datum& Expander::applyMacro(const Meaning& macro, const Datum& use, Scope& scope) {
  const auto [rule, output] = macro.macro != nullptr
                                  ? transcribe(*macro.macro, use, scope, names_.scopes(), data_)
                                  : Transcription();
  if (output != nullptr) {
    noteUse(*use.items[0], macro);
    return *output;
  }
  if (rule != nullptr || macro.macro == nullptr) {
    requireEvaluation(format("the procedural macro `{}`", headOf(use)));
    if (macro.transformer == nullptr) misshapen(use);
    return proceduralMacros_.apply(macro, use, scope);
  }
  program_.hasUnknownNames |= macro.bundled && macro.mayDefine;
  if (macro.bundled) unsupported(format("this use of `{}`", headOf(data_.written(use))));
  std::string message =
      format("this use of `{}` matches none of the macro's patterns", headOf(use));
  if (macro.macro->rules.size() == 1) message += ": " + shown(*macro.macro->rules[0].pattern);
  malformed(use, std::move(message));
}

Expander::Statement Expander::statementOf(const Datum& datum, Scope& scope) {
  for (const Datum* next = &datum;;) {
    if (headOf(*next).empty()) return {next};
    const Datum& list = data_.flattened(*next);
    const Meaning& meaning = names_.resolve(*list.items[0], scope, Usage::Head);
    if (const Datum* plain = withoutAnnotations(*this, list, meaning)) {
      next = plain;
      continue;
    }
    const Form* form = list.tail == nullptr ? meaning.form : nullptr;
    const bool rewrites =
        form != nullptr && form->rewrite != nullptr && form->role != Form::Role::Rewrite;
    if (!meaning.mayDefine && !rewrites) return {&list, form};
    try {
      if (meaning.kind == Meaning::Kind::OpaqueMacro) unsupported("an opaque macro");
      next = rewrites ? &form->rewrite(*this, list, scope) : &applyMacro(meaning, list, scope);
      if (next == &list) return {&list, form};
      if (rewrites) noteUse(*list.items[0], meaning);
    } catch (const Refusal& refusal) {
      // As an expression it is refused again, and reported then.
      program_.hasUnknownNames |= refusal.fault == nullptr;
      return {&list};
    }
  }
}

core::Expr* Expander::expandDefinition(const Form& definer, const Datum& form, const Datum& name,
                                       Scope& scope) {
  noteUse(*form.items[0], names_.resolve(*form.items[0], scope, Usage::Head));
  try {
    const Deeper deeper(*this);
    core::Expr* value = definer.expand(*this, form, scope);
    if (value->kind == core::Kind::Lambda) static_cast<core::Lambda*>(value)->name = name.name;
    return value;
  } catch (Refusal& refusal) {
    return refuse(form, scope, std::move(refusal));
  }
}

core::Opaque* Expander::opaque(const Datum& datum, Scope& scope, std::string_view reason) {
  std::vector<const core::Binding*> mentions;
  const auto mention = [&](const auto& self, const Datum& part) -> void {
    data_.spend();
    if (isTagged(part, "quote")) return;
    for (const Datum* item : part.items) self(self, *item);
    if (part.tail != nullptr) self(self, *part.tail);
    if (!part.isSymbol()) return;
    Meaning& meaning = names_.resolve(part, scope);
    if (meaning.kind == Meaning::Kind::Unbound) return;
    names_.note(part, meaning);
    if (meaning.kind == Meaning::Kind::Variable && !meaning.bundled && !meaning.internal &&
        meaning.binding->primitive == nullptr) {
      if (meaning.binding->kind == core::BindingKind::Global) names_.want(meaning);
      mentions.push_back(meaning.binding);
    }
  };
  mention(mention, datum);
  std::ranges::sort(mentions, {}, &core::Binding::id);
  mentions.erase(std::unique(mentions.begin(), mentions.end()), mentions.end());
  auto* made = node<core::Opaque>(datum);
  made->reason = program_.arena.copyText(reason);
  made->mentions = program_.arena.copy(mentions);
  return made;
}

core::Opaque* Expander::refuse(const Datum& datum, Scope& scope, Refusal refusal) {
  core::Opaque* made = opaque(datum, scope, refusal.message);
  made->malformed = refusal.fault != nullptr && !languageIsUnknown;
  report(std::move(refusal));
  return made;
}

void Expander::report(Refusal refusal, Severity severity) {
  if (refusal.fault == nullptr || languageIsUnknown) return;
  program_.faults.push_back({.rule = "malformed-form",
                             .severity = severity,
                             .span = data_.written(*refusal.fault).span,
                             .message = std::move(refusal.message),
                             .fixes = std::move(refusal.fixes)});
}

core::Binding* Expander::bind(const Datum& name, core::BindingKind kind, Scope& scope) {
  data_.spend();
  Meaning& meaning = names_.declare(name, Meaning::Kind::Variable, kind);
  names_.scopes().bind(scope, {name.name, name.mark}, meaning);
  return meaning.binding;
}

core::Bindings Expander::bindAll(Items items, core::BindingKind kind, const Datum& owner,
                                 Scope& scope) {
  for (const Datum* item : items) {
    if (item->isSymbol()) continue;
    malformed(*item, format("`{}` binds names, and {} is not one", headOf(owner), shown(*item)));
  }
  const std::span<const core::Binding*> all = allocate<const core::Binding*>(items.size());
  for (std::size_t index = 0; index < items.size(); ++index) {
    all[index] = bind(*items[index], kind, scope);
  }
  noteScope(owner, all);
  return all;
}

void Expander::noteScope(const Datum& owner, core::Bindings bindings) {
  const Span span = data_.written(owner).span;
  if (bindings.empty() || span.file != program_.entry->file.get()) return;
  program_.scopes.push_back({span, bindings});
}

bool definesProcedure(const core::Expr& form) {
  const auto* define = form.as<core::Define>();
  return define != nullptr && (define->value->kind == core::Kind::Lambda ||
                               define->value->kind == core::Kind::CaseLambda);
}

void misshapen(const Datum& form, const Datum* at) {
  const Form* known = findForm(headOf(form));
  malformed(at != nullptr ? *at : form,
            known != nullptr ? format("`{}` is written {}", known->name(), known->signature)
                             : format("this `{}` is not well formed", headOf(form)));
}

void requireParts(const Datum& form, std::size_t least, std::size_t most) {
  const std::size_t parts = form.items.size() - 1;
  if (parts < least || parts > most) misshapen(form);
}

std::string shown(const Datum& datum) { return format("`{}`", excerpt(writeDatum(datum), 40)); }

}  // namespace relata::expand
