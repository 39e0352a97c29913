#include "analysis/types/declared.h"

#include <algorithm>
#include <memory>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "analysis/modes/declarations.h"
#include "analysis/types/patterns.h"
#include "base/text.h"
#include "meaning/terms.h"

namespace relata::analysis::types {
namespace {

/// What follows a directive's keyword, as data.
class DirectiveBody {
 public:
  explicit DirectiveBody(const Directive& directive)
      : place_{directive.span.file, directive.keyword.end, directive.span.end} {
    std::string text(place_.text());
    for (std::size_t line = 0; line < text.size();) {
      const std::size_t end = std::min(text.find('\n', line), text.size());
      blankMarks(text, line, end);
      line = end + 1;
    }
    document_ = readDocument(std::make_shared<SourceFile>("directive", std::move(text)));
  }

  const std::vector<const Datum*>& data() const { return document_->forms; }
  bool isReadable() const {
    int fuel = 2'000;
    return document_->faults.empty() && std::ranges::all_of(data(), [&](const Datum* datum) {
             return meaning::fits(*datum, fuel);
           });
  }
  /// Whether a `|` stands between two of its data.
  bool isBarBetween(const Datum& before, const Datum& after) const {
    const auto bar = std::ranges::lower_bound(bars_, before.span.end);
    return bar != bars_.end() && *bar < after.span.begin;
  }
  /// Where a datum is in the user's file.
  Span spanOf(const Datum& datum) const {
    return {place_.file, place_.begin + datum.span.begin, place_.begin + datum.span.end};
  }

 private:
  /// Puts spaces in place of a later line's semicolons, each `|` that stands alone, and a reason.
  void blankMarks(std::string& text, std::size_t at, std::size_t end) {
    const auto isBlank = [&](std::size_t i) {
      return i >= end || text[i] == ' ' || text[i] == '\t' || text[i] == '\r';
    };
    const bool isLater = at > 0;
    for (; isLater && at < end && (isBlank(at) || text[at] == ';'); ++at) text[at] = ' ';
    for (std::size_t i = std::max<std::size_t>(at, 1); i < end; ++i) {
      if (!isBlank(i - 1)) continue;
      if (text[i] == '|' && (isBlank(i + 1) || (isLater && i == at))) {
        text[i] = ' ';
        bars_.push_back(static_cast<std::uint32_t>(i));
      } else if (text.compare(i, 2, "--") == 0 && isBlank(i + 2)) {
        text.replace(i, end - i, end - i, ' ');
      }
    }
  }

  Span place_;
  std::vector<std::uint32_t> bars_;
  std::shared_ptr<const Document> document_;
};

/// What follows a prefix such as the comma of `,x`; null for any other datum.
const Datum* afterPrefix(const Datum& datum, std::string_view prefix) {
  return datum.abbreviated && datum.startsWith(prefix) ? datum.items[1] : nullptr;
}

class DeclarationReader {
 public:
  DeclarationReader(const Program& program, const relations::Model& model)
      : program_(program), model_(model) {
    for (TypeId type = 0; type < builtinTypeCount; ++type) {
      names_.emplace(all_.grammar[type].name, type);
    }
  }

  Declared run() {
    std::vector<std::pair<TypeId, DirectiveBody>> definitions;
    std::map<const SourceFile*, std::vector<Directive>> signatures;
    for (const auto& document : program_.documents) {
      for (Directive& directive : directivesOf(*document)) {
        if (directive.kind == Directive::Kind::Type) {
          DirectiveBody body(directive);
          const TypeId type = introduce(directive, body);
          if (type != none) definitions.emplace_back(type, std::move(body));
        } else if (directive.kind == Directive::Kind::Signature) {
          signatures[directive.span.file].push_back(std::move(directive));
        }
      }
    }
    for (const auto& [type, body] : definitions) define(type, body);
    for (const auto& document : program_.documents) {
      const auto found = signatures.extract(document->file.get());
      if (!found) continue;
      const DirectiveSubjects subjects(*document->file, model_);
      for (const Directive& directive : found.mapped()) sign(directive, subjects.of(directive));
    }
    return std::move(all_);
  }

 private:
  void fault(const Span& span, std::string message) {
    all_.faults.push_back({span, std::move(message)});
  }

  /// Gives a type its name. `none` unless it has alternatives to read.
  TypeId introduce(const Directive& directive, const DirectiveBody& body) {
    const auto& data = body.data();
    TypeId type = none;
    if (!data.empty() && data[0]->isSymbol()) {
      const std::string name(data[0]->name.text());
      const auto [entry, isNew] = names_.try_emplace(name, all_.grammar.size());
      if (!isNew) return refuseSecond(body.spanOf(*data[0]), directive, entry->second);
      type = entry->second;
      texts_.emplace(type, directive.span.text());
      all_.grammar.push_back(
          {.name = name,
           .constructors = {{.kind = Constructor::Kind::Include, .tail = anyType}},
           .declaration = body.spanOf(*data[0])});
    }
    if (!body.isReadable()) {
      fault(directive.span,
            "this type cannot be read: close each bracket, and start each further line with `|`");
    } else if (type == none || data.size() < 3 || !data[1]->isSymbol("=")) {
      fault(directive.span,
            "`type` needs a name, `=` and patterns, as in `type nat = z | (s ,nat)`");
    } else {
      return type;
    }
    return none;
  }

  TypeId refuseSecond(const Span& name, const Directive& directive, TypeId earlier) {
    const Span& first = all_.grammar[earlier].declaration;
    if (!first) {
      fault(name, format("`{}` is a built-in type; choose another name", name.text()));
    } else if (first.file == name.file) {
      fault(name, format("the type `{}` is declared already, on line {}", excerpt(name.text()),
                         first.lineNumber()));
    } else if (texts_[earlier] != directive.span.text()) {
      fault(name, format("the type `{}` is declared already, in {}", excerpt(name.text()),
                         first.file->path()));
    }
    return none;
  }

  void define(TypeId type, const DirectiveBody& body) {
    body_ = &body;
    const auto& data = body.data();
    std::vector<Constructor> constructors;
    for (std::size_t i = 2; i < data.size(); ++i) {
      if (i > 2 && !body.isBarBetween(*data[i - 1], *data[i])) {
        return fault(body.spanOf(*data[i]), "put `|` between the patterns of a type");
      }
      constructors.push_back(constructorOf(*data[i], type));
    }
    all_.grammar[type].constructors = std::move(constructors);
  }

  void sign(const Directive& directive, RelationId id) {
    const DirectiveBody body(directive);
    body_ = &body;
    if (!body.isReadable() || body.data().size() != 1 || !body.data()[0]->isProperList()) {
      return fault(directive.span,
                   "`signature` needs one list of types, as in `signature (symbol any)`");
    }
    if (id == none) {
      if (program_.hasUnknownNames || model_.isAbandoned) return;
      return fault(directive.span,
                   "a signature belongs directly above the definition of a relation");
    }
    const relations::Relation& relation = model_[id];
    const auto items = body.data()[0]->items;
    if (items.size() != relation.writtenCount) {
      return fault(directive.span,
                   format("this signature needs one type for each parameter of `{}`: {}, not {}",
                          relation.name.text(), relation.writtenCount, items.size()));
    }
    Signature signature{.declaration = directive.span};
    for (const Datum* item : items) signature.parameters.push_back(typeOf(*item));
    if (!all_.signatures.emplace(id, std::move(signature)).second) {
      fault(directive.span, format("`{}` has a signature already", relation.name.text()));
    }
  }

  /// A type as a signature has it, or as it stands after a comma.
  TypeId typeOf(const Datum& datum) {
    if (const Datum* inner = afterPrefix(datum, "unquote")) return typeOf(*inner);
    if (const Datum* inner = afterPrefix(datum, "quote")) return fieldOf(*inner);
    if (datum.isSymbol()) return typeNamed(datum);
    if (!datum.startsWith("list-of")) return fieldOf(datum);
    if (!datum.isProperList() || datum.items.size() != 2) {
      fault(body_->spanOf(datum), "`list-of` needs one type, as in `(list-of symbol)`");
      return anyType;
    }
    const TypeId item = typeOf(*datum.items[1]);
    const auto [entry, isNew] = lists_.try_emplace(item, all_.grammar.size());
    if (isNew) all_.grammar.push_back(listType(item, entry->second));
    return entry->second;
  }

  TypeId typeNamed(const Datum& name) {
    const auto found = names_.find(std::string(name.name.text()));
    if (found != names_.end()) return found->second;
    if (!program_.hasUnknownNames) {
      fault(body_->spanOf(name),
            format("there is no type `{}`; declare it with `type`, or write `symbol`, `number`, "
                   "`string`, `any` or `(list-of TYPE)`",
                   excerpt(name.name.text())));
    }
    return anyType;
  }

  /// The type of a part of a pattern.
  TypeId fieldOf(const Datum& datum) {
    if (const Datum* inner = afterPrefix(datum, "unquote")) return typeOf(*inner);
    const auto type = static_cast<TypeId>(all_.grammar.size());
    all_.grammar.emplace_back();
    Constructor only = constructorOf(datum, type);
    all_.grammar[type].constructors.push_back(std::move(only));
    return type;
  }

  Constructor constructorOf(const Datum& datum, TypeId type) {
    Constructor made{.kind = Constructor::Kind::Include, .span = body_->spanOf(datum)};
    if (const Datum* inner = afterPrefix(datum, "unquote")) {
      made.tail = typeOf(*inner);
    } else if (afterPrefix(datum, "quasiquote") != nullptr ||
               afterPrefix(datum, "unquote-splicing") != nullptr) {
      fault(made.span, "a pattern in a type has no backquote and no `,@`, as in `matche`");
      made.tail = anyType;
    } else if (datum.isList() && !datum.items.empty()) {
      made.kind = Constructor::Kind::List;
      made.tag = datum.items[0]->isSymbol() ? datum.items[0]->name : Symbol();
      if (made.tag) noteTag(*datum.items[0], type, true);
      for (const Datum* item : datum.items.subspan(made.tag ? 1 : 0)) {
        made.fields.push_back(fieldOf(*item));
      }
      if (datum.tail != nullptr) made.tail = fieldOf(*datum.tail);
    } else if (const Pattern atom = atomPattern(datum); atom.kind == Pattern::Kind::Atom) {
      made.kind = Constructor::Kind::Atom;
      made.sorts = atom.sorts;
      made.value = atom.value;
      made.text = datum.span.text();
      if (atom.isSymbol()) noteTag(datum, type, false);
    } else {
      made.tail = typeOfSort(atom.sorts);
    }
    return made;
  }

  void noteTag(const Datum& symbol, TypeId type, bool headsList) {
    all_.tags.push_back({.span = body_->spanOf(symbol),
                         .name = symbol.name,
                         .type = type,
                         .use = Use::Declared,
                         .headsList = headsList});
  }

  const Program& program_;
  const relations::Model& model_;
  Declared all_;
  const DirectiveBody* body_ = nullptr;
  std::unordered_map<std::string, TypeId> names_;
  std::unordered_map<TypeId, std::string_view> texts_;
  /// `(list-of T)`, by T.
  std::unordered_map<TypeId, TypeId> lists_;
};

}  // namespace

Declared readDeclared(const Program& program, const relations::Model& model) {
  return DeclarationReader(program, model).run();
}

std::vector<const Constructor*> alternativesOf(const Grammar& grammar, TypeId type) {
  static const Constructor builtins[] = {{.kind = Constructor::Kind::Include, .tail = anyType},
                                         {.kind = Constructor::Kind::Include, .tail = symbolType},
                                         {.kind = Constructor::Kind::Include, .tail = numberType},
                                         {.kind = Constructor::Kind::Include, .tail = stringType}};
  if (type < builtinTypeCount) return {&builtins[type]};
  std::vector<const Constructor*> found;
  std::vector<TypeId> included = {type};
  std::unordered_set<TypeId> seen = {type};
  for (std::size_t next = 0; next < included.size(); ++next) {
    for (const Constructor& constructor : grammar[included[next]].constructors) {
      if (constructor.kind != Constructor::Kind::Include || constructor.tail < builtinTypeCount) {
        found.push_back(&constructor);
      } else if (seen.insert(constructor.tail).second) {
        included.push_back(constructor.tail);
      }
    }
  }
  return found;
}

}  // namespace relata::analysis::types
