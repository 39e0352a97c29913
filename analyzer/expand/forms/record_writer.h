#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/text.h"
#include "expand/forms/expander.h"

namespace relata::expand {

/// Writes the definitions for one record type, however it was declared.
class RecordWriter {
 public:
  struct Field {
    const Datum* name = nullptr;
    const Datum* accessor = nullptr;
    const Datum* mutator = nullptr;
  };

  RecordWriter(Expander& expander, const Datum& form, const Datum& name, Scope& scope)
      : x_(expander), build_(expander.builder(form)), form_(form), name_(name), scope_(scope) {
    require(name.isSymbol());
    kind = build_.boolean(false);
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

  Builder& builder() { return build_; }

  void extend(const Datum& parent) {
    require(parent.isSymbol());
    std::optional<RecordShape> shape = x_.records.find(x_.names(), x_.data(), parent, scope_);
    if (!shape || shape->hasGuard)
      unsupported(format("a record type that extends {}", shown(parent)));
    parent_ = *std::move(shape);
  }

  /// R6RS lets the parent be any type, such as that of a condition. `descriptor` may be null.
  void extendValue(const Datum& type, const Datum* descriptor) {
    parent_ = {.type = &type, .descriptor = descriptor, .hasUnknownParent = true};
  }

  void addProperty(std::string_view key, const Datum* value) {
    properties_.push_back(
        build_({"%record-type-property!", "type", build_({"quote", build_.name(key)}), value}));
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
    RecordShape shape = {spelled("struct:", ""), nullptr, parent_.fields, guard != nullptr,
                         parent_.hasUnknownParent};
    for (const Field& field : fields_) shape.fields.push_back(field.name->name);
    std::vector<const Datum*> all = {build_({"define", shape.type, typeExpression()})};
    const auto define = [&](const Datum* name, const Datum* value) {
      if (name != nullptr && name->isSymbol()) all.push_back(build_({"define", name, value}));
    };
    if (bindsName && !sameIdentifier(*constructor, name_)) {
      all.push_back(build_({"define-syntax", &name_, build_({"%record-name"})}));
    }
    const Datum* record = build_.name("record");
    const Datum* value = build_.name("value");
    const auto lambda = [&](std::initializer_list<Builder::Piece> parameters,
                            std::initializer_list<Builder::Piece> body) {
      return build_({"lambda", build_(parameters), build_(body)});
    };
    if (protocol != nullptr || parent_.descriptor != nullptr || parent_.hasUnknownParent) {
      shape.descriptor = build_.name("descriptor");
      define(shape.descriptor, build_({"make-record-constructor-descriptor", shape.type,
                                       orFalse(parent_.descriptor), orFalse(protocol)}));
    }
    define(constructor, shape.descriptor != nullptr
                            ? build_({"record-constructor", shape.descriptor})
                            : plainConstructor(shape));
    define(extraConstructor, constructor);
    define(predicate, lambda({value}, {"%record?", value, shape.type}));
    for (std::size_t index = 0; index < fields_.size(); ++index) {
      if (parent_.hasUnknownParent) {
        const Datum* own = build_.integer(index);
        define(fields_[index].accessor, build_({"record-accessor", shape.type, own}));
        define(fields_[index].mutator, build_({"record-mutator", shape.type, own}));
        continue;
      }
      const Datum* place = build_.integer(parent_.fields.size() + index);
      define(fields_[index].accessor, lambda({record}, {"%record-ref", record, shape.type, place}));
      define(fields_[index].mutator,
             lambda({record, value}, {"%record-set!", record, shape.type, place, value}));
    }
    x_.records.add(name_, scope_, std::move(shape));
    return *build_({"begin", all});
  }

  const Datum* constructor = nullptr;
  const Datum* predicate = nullptr;
  /// The R7RS `(constructor field ...)`; null when the constructor takes every field.
  const Datum* constructorCall = nullptr;
  const Datum* extraConstructor = nullptr;
  /// The expression for what `%record-type` takes as the kind.
  const Datum* kind = nullptr;
  /// From the clauses of R6RS and Racket's `#:guard`; null without them.
  const Datum* protocol = nullptr;
  const Datum* uid = nullptr;
  const Datum* sealed = nullptr;
  const Datum* opaque = nullptr;
  const Datum* guard = nullptr;
  /// The type's name is defined as syntax, so that other declarations and patterns can give it.
  bool bindsName = true;

 private:
  const Datum* orFalse(const Datum* datum) {
    return datum != nullptr ? datum : build_.boolean(false);
  }

  const Datum* typeExpression() {
    if (uid != nullptr || sealed != nullptr || opaque != nullptr) {
      std::vector<const Datum*> fields;
      fields.reserve(fields_.size());
      for (const Field& field : fields_) {
        fields.push_back(build_({field.mutator != nullptr ? "mutable" : "immutable", field.name}));
      }
      return build_({"make-record-type-descriptor", build_({"quote", &name_}),
                     orFalse(parent_.type), build_({"quote", orFalse(uid)}), orFalse(sealed),
                     orFalse(opaque),
                     build_({"list->vector", build_({"quote", build_({fields})})})});
    }
    std::vector<const Datum*> names;
    names.reserve(fields_.size());
    for (const Field& field : fields_) names.push_back(field.name);
    const Datum* type = build_({"%record-type", build_({"quote", &name_}), kind,
                                orFalse(parent_.type), build_({"quote", build_({names})})});
    if (properties_.empty()) return type;
    return build_({"let", build_({build_({"type", type})}), properties_, "type"});
  }

  const Datum* plainConstructor(const RecordShape& shape) {
    const std::size_t inherited = parent_.fields.size();
    std::vector<const Datum*> parameters;
    std::vector<const Datum*> initial(shape.fields.size(), build_.boolean(false));
    for (std::size_t index = 0; index < inherited; ++index) {
      initial[index] = parameters.emplace_back(build_.temporary());
    }
    // A field may be named like anything that this code uses, so its parameter has another mark.
    Builder apart = x_.builder(form_);
    for (const std::size_t index : constructedFields()) {
      initial[inherited + index] =
          parameters.emplace_back(apart.name(fields_[index].name->name.text()));
    }
    const Datum* made =
        build_({"lambda", build_({parameters}), build_({"%make-record", shape.type, initial})});
    if (guard == nullptr) return made;
    const Datum* checked = build_({guard, parameters, build_({"quote", &name_})});
    return build_({"lambda", build_({parameters}),
                   build_({"call-with-values", build_({"lambda", build_({}), checked}), made})});
  }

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

  Expander& x_;
  Builder build_;
  const Datum& form_;
  const Datum& name_;
  Scope& scope_;
  RecordShape parent_;
  std::vector<const Datum*> properties_;
  std::vector<Field> fields_;
};

}  // namespace relata::expand
