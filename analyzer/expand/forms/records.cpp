#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "base/text.h"
#include "expand/forms/record_writer.h"

namespace relata::expand {
namespace {

bool isOption(const Datum& datum, std::string_view names) {
  return datum.kind == DatumKind::Keyword && isAmong(datum.name.text(), names);
}

/// Only printing and `equal?` call these, so that one which Relata cannot run spoils nothing else.
void addMethods(RecordWriter& type, const Datum& generics, Items definitions) {
  const bool writes = generics.isSymbol("gen:custom-write");
  type.require(writes || generics.isSymbol("gen:equal+hash"));
  Builder& build = type.builder();
  const Datum* method = build({"let", build({}), definitions,
                               build.nameLike(generics, writes ? "write-proc" : "equal-proc")});
  type.addProperty(writes ? "write" : "equal",
                   build({"lambda", "arguments", build({"apply", method, "arguments"})}));
}

/// Carries out the first of Racket's `options`, and gives those after it.
Items applyStructOption(RecordWriter& type, Items options, bool& allMutable) {
  const Datum& option = *options[0];
  Builder& build = type.builder();
  if (isOption(option, "mutable transparent prefab authentic sealed")) {
    allMutable |= isOption(option, "mutable");
    if (isOption(option, "transparent")) type.kind = build.boolean(true);
    if (isOption(option, "prefab")) type.kind = build({"quote", "prefab"});
    return options.subspan(1);
  }
  if (isOption(option, "omit-define-syntaxes")) {
    type.bindsName = false;
    return options.subspan(1);
  }
  type.require(options.size() > (isOption(option, "methods property") ? 2 : 1));
  const Datum& value = *options[1];
  if (isOption(option, "methods")) {
    addMethods(type, value, options[2]->items);
    return options.subspan(3);
  }
  if (isOption(option, "property")) {
    type.require(isAmong(value.name.text(), "prop:procedure prop:custom-write"));
    type.addProperty(value.isSymbol("prop:procedure") ? "procedure" : "write", options[2]);
    return options.subspan(3);
  }
  if (isOption(option, "constructor-name")) {
    type.constructor = &value;
  } else if (isOption(option, "extra-constructor-name")) {
    type.extraConstructor = &value;
  } else if (isOption(option, "guard")) {
    type.guard = &value;
  } else {
    type.require(isOption(option, "inspector") && value.kind == DatumKind::Boolean);
    type.kind = build.boolean(true);
  }
  return options.subspan(2);
}

const Datum& rewriteStruct(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 2);
  const Items names = form.items[1]->items;
  RecordWriter type(x, form, names.size() == 2 ? *names[0] : *form.items[1], scope);
  Items rest = form.items.subspan(2);
  if (names.size() == 2) type.extend(*names[1]);
  if (rest.size() > 1 && rest[0]->isSymbol()) {
    type.extend(*rest[0]);
    rest = rest.subspan(1);
  }
  const Datum& fields = x.data().flattened(*rest[0]);
  type.require(fields.isProperList());
  if (form.startsWith("struct")) type.constructor = form.items[1];
  if (form.startsWith("define-struct") && x.program().host == Host::Racket) {
    type.extraConstructor = std::exchange(type.constructor, type.spelled("", ""));
  }
  const bool isChez = form.startsWith("define-record");
  bool allMutable = isChez;
  for (rest = rest.subspan(1); !rest.empty();) rest = applyStructOption(type, rest, allMutable);
  for (const Datum* field : fields.items) {
    const Items parts = field->items;
    if (isChez && parts.size() == 2 && isAmong(headOf(*field), "mutable immutable")) {
      type.addField(*parts[1], "set-", field->startsWith("mutable") ? "!" : "");
    } else {
      const bool isMutable = parts.size() == 2 && isOption(*parts[1], "mutable");
      type.addField(isMutable || parts.size() == 1 ? *parts[0] : *field, "set-",
                    allMutable || isMutable ? "!" : "");
    }
  }
  return type.definitions();
}

/// Chez Scheme's structure is a vector that starts with its name.
const Datum& rewriteStructure(Expander& x, const Datum& form, Scope& /*scope*/) {
  requireParts(form, 1, 2);
  if (headOf(*form.items[1]).empty()) misshapen(form, form.items[1]);
  const Datum& name = *form.items[1]->items[0];
  const Items given = form.items[1]->items.subspan(1);
  const Items computed = form.items.size() == 3 ? form.items[2]->items : Items();
  std::vector<const Datum*> fields(given.begin(), given.end());
  for (const Datum* pair : computed) fields.push_back(pair->items.empty() ? &form : pair->items[0]);
  Builder build = x.builder(form);
  const Datum* tag = build({"quote", &name});
  const auto spelled = [&](std::string_view before, std::string_view after) {
    return build.nameLike(name, format("{}{}{}", before, name.name.text(), after));
  };
  std::vector<const Datum*> all = {
      build({"define", build({spelled("make-", ""), given}),
             build({"let*", build({computed}), build({"vector", tag, fields})})}),
      build({"define", build({spelled("", "?"), "value"}),
             build({"%structure?", "value", tag, build.integer(fields.size() + 1)})})};
  for (std::size_t index = 0; index < fields.size(); ++index) {
    if (!fields[index]->isSymbol()) misshapen(form, fields[index]);
    const std::string suffix = format("-{}", fields[index]->name.text());
    const Datum* place = build.integer(index + 1);
    all.push_back(build({"define", build({spelled("", suffix), "record"}),
                         build({"vector-ref", "record", place})}));
    all.push_back(build({"define", build({spelled("set-", suffix + "!"), "record", "value"}),
                         build({"vector-set!", "record", place, "value"})}));
  }
  return *build({"begin", all});
}

const Datum& rewriteStructCopy(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 2);
  const auto shape = x.records.find(x.names(), x.data(), *form.items[1], scope);
  if (!shape || shape->hasGuard) unsupported(format("copying {}", shown(*form.items[1])));
  Builder build = x.builder(form);
  std::vector<const Datum*> bindings = {build({"original", form.items[2]})};
  std::vector<const Datum*> values;
  while (values.size() < shape->fields.size()) {
    values.push_back(build({"%record-ref", "original", shape->type, build.integer(values.size())}));
  }
  for (const Datum* change : form.items.subspan(3)) {
    if (change->items.size() < 2) misshapen(form, change);
    const auto field =
        std::find(shape->fields.rbegin(), shape->fields.rend(), change->items[0]->name);
    if (field == shape->fields.rend()) {
      malformed(*change,
                format("{} has no field {}", shown(*form.items[1]), shown(*change->items[0])));
    }
    const Datum* value = values[shape->fields.rend() - field - 1] = build.temporary();
    bindings.push_back(build({value, change->items.back()}));
  }
  return *build({"let*", build({bindings}), build({"%make-record", shape->type, values})});
}

/// The types of conditions are variables here.
bool isTypeValue(Expander& x, const Datum& name, Scope& scope) {
  return name.isSymbol() && !x.records.find(x.names(), x.data(), name, scope) &&
         x.names().resolve(name, scope).kind == Meaning::Kind::Variable;
}

template <const Datum* RecordShape::*Part>
const Datum& rewriteDescriptor(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 1, 1);
  const auto shape = isTypeValue(x, *form.items[1], scope)
                         ? RecordShape{form.items[1]}
                         : x.records.find(x.names(), x.data(), *form.items[1], scope);
  if (!shape) unsupported(format("the descriptor of {}", shown(*form.items[1])));
  if ((*shape).*Part != nullptr) return *((*shape).*Part);
  Builder build = x.builder(form);
  return *build({"make-record-constructor-descriptor", shape->type, build.boolean(false),
                 build.boolean(false)});
}

const Datum& rewriteR7rsRecord(Expander& x, const Datum& form, Scope& scope) {
  RecordWriter type(x, form, *form.items[1], scope);
  type.bindsName = false;
  type.constructor = form.items[2];
  if (!headOf(*form.items[2]).empty()) {
    type.constructorCall = form.items[2];
    type.constructor = form.items[2]->items[0];
  }
  type.predicate = form.items[3];
  for (const Datum* written : form.items.subspan(4)) {
    const Items parts = written->items;
    RecordWriter::Field& field = type.addField(parts.empty() ? *written : *parts[0]);
    field.accessor = parts.size() > 1 ? parts[1] : nullptr;
    field.mutator = parts.size() > 2 ? parts[2] : nullptr;
  }
  return type.definitions();
}

const Datum& rewriteRecordType(Expander& x, const Datum& form, Scope& scope) {
  requireParts(form, 1);
  if (form.items.size() > 3 && !form.items[3]->isList()) return rewriteR7rsRecord(x, form, scope);
  const Items names = form.items[1]->items;
  RecordWriter type(x, form, names.size() == 3 ? *names[0] : *form.items[1], scope);
  if (names.size() == 3) {
    type.constructor = names[1];
    type.predicate = names[2];
  }
  for (const Datum* clause : form.items.subspan(2)) {
    type.require(
        isAmong(headOf(*clause), "fields nongenerative sealed opaque parent parent-rtd protocol"));
    const Datum* value = clause->items.back();
    if (isTagged(*clause, "parent") && isTypeValue(x, *value, scope)) {
      type.extendValue(*value, nullptr);
    } else if (isTagged(*clause, "parent")) {
      type.extend(*value);
    }
    if (clause->startsWith("parent-rtd") && clause->items.size() == 3) {
      type.extendValue(*clause->items[1], value);
    }
    if (isTagged(*clause, "protocol")) type.protocol = value;
    if (isTagged(*clause, "nongenerative")) type.uid = value;
    if (isTagged(*clause, "sealed")) type.sealed = value;
    if (isTagged(*clause, "opaque")) type.opaque = value;
    if (!clause->startsWith("fields")) continue;
    for (const Datum* written : clause->items.subspan(1)) {
      const Items parts = written->items;
      RecordWriter::Field& field = type.addField(parts.size() > 1 ? *parts[1] : *written, "",
                                                 written->startsWith("mutable") ? "-set!" : "");
      if (parts.size() > 2) field.accessor = parts[2];
      if (parts.size() > 3) field.mutator = parts[3];
    }
  }
  return type.definitions();
}

constexpr Form recordFormTable[] = {
    {"(struct name (field ...) option ...)", "Defines a record type, as in Racket.",
     Form::Role::Definitions, nullptr, rewriteStruct},
    {"(define-struct name (field ...) option ...)", "Defines a record type, with make-name.",
     Form::Role::Definitions, nullptr, rewriteStruct},
    {"(define-record name (field ...))", "Defines a record type, as in Chez Scheme.",
     Form::Role::Definitions, nullptr, rewriteStruct},
    {"(define-record-type name clause ...)", "Defines a record type, as in R6RS or R7RS.",
     Form::Role::Definitions, nullptr, rewriteRecordType},
    {"(define-structure (name field ...))", "Defines a kind of vector, as in Chez Scheme.",
     Form::Role::Definitions, nullptr, rewriteStructure},
    {"(struct-copy name record (field value) ...)", "A record with some fields changed.",
     Form::Role::Rewrite, nullptr, rewriteStructCopy},
    {"(record-type-descriptor name)", "A record type as a value.", Form::Role::Rewrite, nullptr,
     rewriteDescriptor<&RecordShape::type>},
    {"(record-constructor-descriptor name)", "How a record type is constructed, as a value.",
     Form::Role::Rewrite, nullptr, rewriteDescriptor<&RecordShape::descriptor>},
};

}  // namespace

std::span<const Form> recordForms() { return recordFormTable; }

}  // namespace relata::expand
