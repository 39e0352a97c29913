#include <algorithm>
#include <string>
#include <vector>

#include "base/text.h"
#include "expand/forms/expander.h"

namespace relata::expand {
namespace {

/// One record type, however it was declared.
class RecordType {
 public:
  struct Field {
    const Datum* name = nullptr;
    const Datum* accessor = nullptr;
    const Datum* mutator = nullptr;
  };

  RecordType(Expander& expander, const Datum& form, const Datum& name)
      : build_(expander.builder(form)), form_(form), name_(name) {
    require(name.isSymbol());
    constructor = spelled("make-", "");
    predicate = spelled("", "?");
  }

  /// Other Schemes have more ways to declare a record, so a strange one is never called a fault.
  void require(bool understood) const {
    if (!understood) unsupported(format("this use of `{}`", headOf(form_)));
  }

  /// The type's name with text around it.
  const Datum* spelled(std::string_view before, std::string_view after) {
    return build_.nameLike(name_, format("{}{}{}", before, name_.name.text(), after));
  }

  /// Adds a field with the usual names. It has a mutator if that has a suffix.
  Field& addField(const Datum& name, std::string_view mutatorPrefix = "",
                  std::string_view mutatorSuffix = "") {
    require(name.isSymbol());
    const std::string suffix = format("-{}", name.name.text());
    Field& field = fields_.emplace_back(Field{&name, spelled("", suffix)});
    if (!mutatorSuffix.empty()) {
      field.mutator = spelled(mutatorPrefix, suffix + std::string(mutatorSuffix));
    }
    return field;
  }

  const Datum& definitions() {
    const Datum* type = spelled("struct:", "");
    const Datum* record = build_.name("record");
    const Datum* value = build_.name("value");
    std::vector<const Datum*> all = {
        build_({"define", type,
                build_({"%record-type", build_({"quote", &name_}), build_.boolean(transparent)})})};
    const auto define = [&](const Datum* name, std::initializer_list<Builder::Piece> parameters,
                            std::initializer_list<Builder::Piece> body) {
      if (name == nullptr || !name->isSymbol()) return;
      all.push_back(build_({"define", name, build_({"lambda", build_(parameters), build_(body)})}));
    };
    std::vector<const Datum*> parameters;
    std::vector<const Datum*> initial(fields_.size(), build_.boolean(false));
    for (const std::size_t index : constructedFields()) {
      initial[index] = parameters.emplace_back(build_.name(fields_[index].name->name.text()));
    }
    define(constructor, {parameters}, {"%make-record", type, initial});
    define(predicate, {value}, {"%record?", value, type});
    for (std::size_t index = 0; index < fields_.size(); ++index) {
      const Datum* place = build_.integer(index);
      define(fields_[index].accessor, {record}, {"%record-ref", record, type, place});
      define(fields_[index].mutator, {record, value}, {"%record-set!", record, type, place, value});
    }
    return *build_({"begin", all});
  }

  const Datum* constructor = nullptr;
  const Datum* predicate = nullptr;
  /// The R7RS `(constructor field ...)`; null when the constructor takes every field.
  const Datum* constructorCall = nullptr;
  bool transparent = false;

 private:
  std::vector<std::size_t> constructedFields() const {
    std::vector<std::size_t> indexes;
    if (constructorCall == nullptr) {
      while (indexes.size() < fields_.size()) indexes.push_back(indexes.size());
      return indexes;
    }
    for (const Datum* name : constructorCall->items.subspan(1)) {
      const auto found = std::ranges::find_if(
          fields_, [&](const Field& field) { return sameIdentifier(*field.name, *name); });
      require(found != fields_.end());
      indexes.push_back(static_cast<std::size_t>(found - fields_.begin()));
    }
    return indexes;
  }

  Builder build_;
  const Datum& form_;
  const Datum& name_;
  std::vector<Field> fields_;
};

bool isOption(const Datum& datum, std::string_view names) {
  return datum.kind == DatumKind::Keyword && isAmong(datum.name.text(), names);
}

const Datum& rewriteStruct(Expander& x, const Datum& form, Scope& /*scope*/) {
  requireParts(form, 2);
  RecordType type(x, form, *form.items[1]);
  type.require(form.items[2]->isProperList());
  if (form.startsWith("struct")) type.constructor = form.items[1];
  bool allMutable = form.startsWith("define-record");
  for (const Datum* option : form.items.subspan(3)) {
    type.require(isOption(*option, "transparent prefab mutable"));
    (isOption(*option, "mutable") ? allMutable : type.transparent) = true;
  }
  for (const Datum* field : form.items[2]->items) {
    const bool isMutable = field->items.size() == 2 && isOption(*field->items[1], "mutable");
    type.addField(isMutable ? *field->items[0] : *field, "set-",
                  allMutable || isMutable ? "!" : "");
  }
  return type.definitions();
}

const Datum& rewriteR7rsRecord(Expander& x, const Datum& form) {
  RecordType type(x, form, *form.items[1]);
  type.constructor = form.items[2];
  if (!headOf(*form.items[2]).empty()) {
    type.constructorCall = form.items[2];
    type.constructor = form.items[2]->items[0];
  }
  type.predicate = form.items[3];
  for (const Datum* written : form.items.subspan(4)) {
    const Items parts = written->items;
    RecordType::Field& field = type.addField(parts.empty() ? *written : *parts[0]);
    field.accessor = parts.size() > 1 ? parts[1] : nullptr;
    field.mutator = parts.size() > 2 ? parts[2] : nullptr;
  }
  return type.definitions();
}

const Datum& rewriteRecordType(Expander& x, const Datum& form, Scope& /*scope*/) {
  requireParts(form, 1);
  if (form.items.size() > 3 && !form.items[3]->isList()) return rewriteR7rsRecord(x, form);
  const Items names = form.items[1]->items;
  RecordType type(x, form, names.size() == 3 ? *names[0] : *form.items[1]);
  if (names.size() == 3) {
    type.constructor = names[1];
    type.predicate = names[2];
  }
  for (const Datum* clause : form.items.subspan(2)) {
    type.require(isAmong(headOf(*clause), "fields nongenerative sealed opaque"));
    if (!clause->startsWith("fields")) continue;
    for (const Datum* written : clause->items.subspan(1)) {
      const Items parts = written->items;
      RecordType::Field& field = type.addField(parts.size() > 1 ? *parts[1] : *written, "",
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
};

}  // namespace

std::span<const Form> recordForms() { return recordFormTable; }

}  // namespace relata::expand
