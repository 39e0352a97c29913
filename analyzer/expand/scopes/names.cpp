#include "expand/scopes/names.h"

#include "expand/builtins/form.h"
#include "expand/scopes/definers.h"
#include "expand/scopes/definition.h"
#include "expand/scopes/syntax_rules.h"
#include "syntax/atom.h"

namespace relata::expand {
namespace {

using core::BindingKind;

Host otherHost(Host host) { return host == Host::Chez ? Host::Racket : Host::Chez; }

std::string_view builtinSynonym(std::string_view name) {
  if (name == "≡") return "==";
  if (name == "≠") return "=/=";
  if (name == "#s") return "succeed";
  return name == "#u" ? "fail" : "";
}

}  // namespace

Names::Names(Program& program, const ExpandOptions& options, Arena& scratch, DatumFactory& data)
    : program_(program),
      scratch_(scratch),
      data_(data),
      scopes_(scratch, data),
      builtinScope_(scopes_.open(nullptr, Scope::Kind::Module)),
      runsMacros_(options.makeMacroEvaluator != nullptr) {
  for (const auto& [name, target] : options.macroAliases) {
    if (!target.starts_with('%')) aliases_.emplace(Symbol(name), Symbol(target));
  }
}

Meaning& Names::resolve(const Datum& name, Scope& scope, Usage usage) {
  const Scopes::Found found = scopes_.find(name, scope);
  if (found.entry != nullptr && found.scope->kind == Scope::Kind::Local) {
    return *found.entry->meaning;
  }
  const bool fromPrelude = found.scope == &builtinScope_;
  if (!aliases_.empty() && !fromPrelude) {
    if (const auto alias = aliases_.find(name.name); alias != aliases_.end()) {
      if (Meaning* target = builtin(alias->second)) return *target;
    }
  }
  return found.entry != nullptr ? versionOf(name, found)
                                : resolveFree(name.name, fromPrelude, usage);
}

Meaning& Names::versionOf(const Datum& name, const Scopes::Found& found) {
  const Entry* current = found.entry;
  const Entry* later = nullptr;
  for (; current != nullptr && current->since > position; current = current->earlierVersion) {
    later = current;
  }
  if (later == nullptr) return *current->meaning;
  Meaning& coming = *later->meaning;
  const bool replaces = delay > 0 && coming.kind == Meaning::Kind::Variable;
  // A procedure's reference to itself cannot run before its definition.
  if (replaces && later->since == position + 1) return coming;
  if (current == nullptr && found.scope->kind == Scope::Kind::Module) return coming;

  // Chez Scheme and Racket link their own names at once, so a later file's definition comes too
  // late. Within one file the definition is surely what was meant, as it is in other Schemes.
  if (current == nullptr && coming.binding->span.file != name.span.file &&
      foreignKindIn(program_.host, name.name.text()) != ForeignKind::None) {
    return resolveFree(name.name, false, Usage::Value);
  }
  Meaning* present = current != nullptr ? current->meaning : builtin(later->name);
  if (present == nullptr) return coming;
  const bool isVariable = present->kind == Meaning::Kind::Variable;
  if (!replaces || (current != nullptr && !isVariable && !present->internal)) return *present;
  if (isVariable) coming.before = present;
  return coming;
}

Meaning& Names::resolveFree(Symbol name, bool fromPrelude, Usage usage) {
  Meaning& plain = resolveUnprefixed(name, fromPrelude, usage);
  if (plain.kind != Meaning::Kind::Unbound) return plain;
  for (const std::string& prefix : builtinPrefixes_) {
    if (!name.text().starts_with(prefix)) continue;
    Meaning& meaning = resolveUnprefixed(Symbol(name.text().substr(prefix.size())), false, usage);
    if (meaning.kind != Meaning::Kind::Unbound) return meaning;
  }
  return plain;
}

Meaning& Names::resolveUnprefixed(Symbol name, bool fromPrelude, Usage usage) {
  const std::string_view text = name.text();
  const bool hidden = text.starts_with('%') && !fromPrelude;
  if (Meaning* meaning = hidden ? nullptr : builtin(name)) return *meaning;
  if ((usage == Usage::Head || fromPrelude) && !hidden) {
    const auto [known, isNew] = fallbacks_.try_emplace(name);
    if (isNew) known->second = makeFallback(name);
    if (known->second != nullptr) return *known->second;
  }
  Meaning*& meaning = missing_[name];
  if (meaning == nullptr) meaning = makeForeign(name, foreignKindIn(program_.host, text));
  if (meaning == nullptr) meaning = makeForeign(name, foreignKindElsewhere(text));
  if (meaning == nullptr) meaning = &make(name, Meaning::Kind::Unbound, BindingKind::Global);
  return *meaning;
}

Meaning* Names::builtin(Symbol name) {
  if (const auto known = builtins_.find(name); known != builtins_.end()) return known->second;
  const std::string_view synonym = builtinSynonym(name.text());
  Meaning* meaning = synonym.empty() ? makeBuiltin(name, program_.host) : builtin(Symbol(synonym));
  builtins_.emplace(name, meaning);
  return meaning;
}

Meaning* Names::makeBuiltin(Symbol name, Host host) {
  const std::string_view text = name.text();
  const GoalDescription* goal = findGoalDescription(text);
  const bool isTelling = goal != nullptr && goal->isTelling;
  if (const Form* form = findForm(text)) {
    Meaning& meaning = make(name, Meaning::Kind::Form, BindingKind::Macro);
    meaning.form = form;
    meaning.relational = isTelling || isAmong(text, "matche lambdae defmatche");
    return &meaning;
  }
  if (const core::Primitive* primitive = core::findPrimitive(name, host)) {
    Meaning& meaning = make(name, Meaning::Kind::Variable, BindingKind::Primitive);
    meaning.binding->primitive = primitive;
    meaning.relational = isTelling;
    return &meaning;
  }
  const PreludeEntry* entry = findInPrelude(text, program_.dialect, host);
  return entry != nullptr ? makeBundled(name, *entry) : nullptr;
}

Meaning* Names::makeBundled(Symbol name, const PreludeEntry& entry) {
  if (entry.callsExpander && !runsMacros_) {
    Meaning* foreign = makeForeign(name, ForeignKind::Procedure);
    foreign->callsExpander = true;
    return foreign;
  }
  Meaning& meaning = entry.isMacro ? make(name, Meaning::Kind::Macro, BindingKind::Macro)
                                   : make(name, Meaning::Kind::Variable, BindingKind::Global);
  meaning.bundled = true;
  meaning.callsExpander = entry.callsExpander;
  meaning.relational = entry.isRelation;
  if (entry.isMacro) {
    meaning.macro = readMacro(readBundled(entry), builtinScope_, data_, scratch_);
    meaning.mayDefine = isBuiltinDefiner(entry.name);
  }
  return &meaning;
}

/// A file's extension only suggests its Scheme, so a call may be of any Scheme's name.
Meaning* Names::makeFallback(Symbol name) {
  const std::string_view text = name.text();
  if (foreignKindIn(program_.host, text) != ForeignKind::None) return nullptr;
  const Host other = otherHost(program_.host);
  Meaning* meaning = makeBuiltin(name, other);
  if (meaning == nullptr) meaning = makeForeign(name, foreignKindIn(other, text));
  if (meaning != nullptr || program_.host == Host::Racket) return meaning;
  return makeForeign(name, foreignKindInGuile(text));
}

Meaning* Names::makeForeign(Symbol name, ForeignKind kind) {
  if (kind == ForeignKind::None) return nullptr;
  const bool isSyntax = kind == ForeignKind::Syntax;
  Meaning& meaning =
      make(name, isSyntax ? Meaning::Kind::OpaqueMacro : Meaning::Kind::ForeignProcedure,
           BindingKind::Macro);
  meaning.mayDefine = isSyntax && !isAmong(name.text(), "else => ... _");
  return &meaning;
}

bool Names::isKeyword(const Datum& name, std::string_view keyword, Scope& scope) {
  if (!name.isSymbol(keyword)) return false;
  return resolve(name, scope).kind != Meaning::Kind::Variable;
}

bool Names::mayDefine(const Datum& head, Scope& scope) {
  if (!head.isSymbol()) return false;
  const Meaning& meaning = resolve(head, scope, Usage::Head);
  return meaning.form != nullptr ? isBuiltinDefiner(meaning.form->name()) : meaning.mayDefine;
}

Meaning& Names::make(Symbol name, Meaning::Kind kind, BindingKind bindingKind) {
  core::Binding* binding = program_.arena.make(
      core::Binding{.kind = bindingKind, .id = program_.bindingCount++, .name = name});
  return *scratch_.make(Meaning{.kind = kind, .binding = binding});
}

Meaning& Names::declare(const Datum& name, Meaning::Kind kind, BindingKind bindingKind) {
  Meaning& meaning = make(name.name, kind, bindingKind);
  meaning.binding->span = data_.written(name).span;
  meaning.binding->generated = name.mark != 0;
  note(name, meaning, Occurrence::Role::Definition);
  return meaning;
}

void Names::note(const Datum& name, const Meaning& meaning, Occurrence::Role role) {
  const std::string_view text = name.span.text();
  const bool spelled =
      text == name.name.text() || text.find('|') != std::string_view::npos ||
      (text.size() == name.name.text().size() && foldedCase(Symbol(text)) == name.name);
  if (!spelled || !name.span || name.span.isBundled()) return;
  program_.occurrences.push_back({name.span, meaning.binding, role});
}

void Names::want(Meaning& meaning) {
  if (wantedByMacro != nullptr) return wantedByMacro->push_back(&meaning);
  if (meaning.wanted) return;
  meaning.wanted = true;
  definitionOf(meaning);
  for (Pending* each = meaning.definition; each != nullptr; each = each->earlierDefinition) {
    if (each->lazy) wanted_.push_back(each);
  }
  if (meaning.bundled) bundled_.push_back(meaning.definition);
}

Pending* Names::takeWanted() {
  if (wanted_.empty()) return nullptr;
  Pending* next = wanted_.back();
  wanted_.pop_back();
  return next;
}

const Pending* Names::definitionOf(Meaning& meaning) {
  if (!meaning.bundled || meaning.kind != Meaning::Kind::Variable ||
      meaning.definition != nullptr) {
    return meaning.definition;
  }
  const std::string_view name = meaning.binding->name.text();
  const PreludeEntry* entry = findInPrelude(name, program_.dialect, program_.host);
  if (entry == nullptr) entry = findInPrelude(name, program_.dialect, otherHost(program_.host));
  const Datum& form = readBundled(*entry);
  meaning.definition = scratch_.make(Pending{.form = &form,
                                             .scope = &builtinScope_,
                                             .origin = Origin::Bundled,
                                             .position = entry->order,
                                             .lazy = true,
                                             .definer = findForm(headOf(form)),
                                             .name = definedName(form),
                                             .defined = &meaning});
  meaning.binding->span = meaning.definition->name->span;
  return meaning.definition;
}

const Datum& Names::readBundled(const PreludeEntry& entry) {
  return *program_.documents.emplace_back(documentOf(entry))->forms.front();
}

}  // namespace relata::expand
