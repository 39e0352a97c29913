#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "analysis/types/patterns.h"

/// Types while they are inferred: classes of places that the same terms flow through, each with the
/// forms that stand there. Joining two classes joins the fields of their like forms, so it always
/// succeeds.
namespace relata::analysis::types {

using ClassId = std::uint32_t;
using FormId = std::uint32_t;

/// What tells one form of a class from another.
struct FormKey {
  enum class Kind : std::uint8_t {
    Atom,
    Sort,     ///< every atom of `sorts`
    Pair,     ///< any list without a tag is pairs
    Tagged,   ///< `value` is the tag's
    Unknown,  ///< code that cannot be seen through may put anything here
  };
  std::int64_t value = 0;
  /// Fields, and the tail if it is `dotted`.
  std::uint16_t parts = 0;
  Kind kind = Kind::Unknown;
  Sorts sorts = 0;
  bool dotted = false;

  bool operator==(const FormKey&) const = default;
  bool isSymbolic() const {
    return kind == Kind::Tagged || (kind == Kind::Atom && sorts == sort::symbol);
  }
  /// Pairs and the empty list are in all sorts of types.
  bool isTelling() const {
    return kind != Kind::Pair && kind != Kind::Unknown && sorts != sort::empty;
  }
  static constexpr FormKey pair() { return {.parts = 2, .kind = Kind::Pair, .dotted = true}; }
  static constexpr FormKey ofSort(Sorts sorts) { return {.kind = Kind::Sort, .sorts = sorts}; }
  static constexpr FormKey emptyList() { return {.kind = Kind::Atom, .sorts = sort::empty}; }
};

struct Form {
  FormKey key;
  /// The first of its parts' consecutive classes.
  ClassId parts = 0;
  /// The atom, list or variable that brought it; `none` for a declared one.
  PatternId source = none;
  /// At which item of that list it starts.
  std::uint16_t item = 0;
  FormId next = none;
};

/// How well what was added since `Classes::markTrial` fits what was there.
struct Agreement {
  /// Joins of two types that differ in their telling forms.
  std::uint32_t clashes = 0;
  /// Joins of a type of plain lists with a larger one, which may be meant to hold them.
  std::uint32_t widenings = 0;
  /// Forms that were new to their type.
  std::uint32_t novelties = 0;
  /// Joins of a type with itself, and telling forms that their type had already.
  std::uint32_t confirmations = 0;
  std::uint32_t matches = 0;
  /// The sources of forms on each side of the first disagreement.
  PatternId against[2] = {none, none};

  std::uint32_t faults() const { return clashes + widenings + novelties; }
};

class Classes {
 public:
  /// With `pairsTakeTags`, a tagged form has only a tail, and a pair in its class takes it in.
  Classes(std::uint32_t count, bool pairsTakeTags);

  ClassId add();
  std::uint32_t size() const { return static_cast<std::uint32_t>(nodes_.size()); }
  ClassId find(ClassId id) const {
    while (nodes_[id].parent != id) id = nodes_[id].parent;
    return id;
  }
  void join(ClassId one, ClassId other);
  /// The form of a class with that key, which is added if need be. `none` for an atom that its sort
  /// covers, and when the class is declared or full.
  FormId require(ClassId id, const FormKey& key, PatternId source, std::uint16_t item = 0);

  const Form& operator[](FormId id) const { return forms_[id]; }
  FormId formCount() const { return static_cast<FormId>(forms_.size()); }
  /// The newest; `Form::next` leads to the rest.
  FormId firstForm(ClassId id) const { return nodes_[find(id)].forms; }
  FormId lookUp(ClassId id, const FormKey& key) const;
  /// Whether it has that form, or the sort of that atom.
  bool covers(ClassId id, const FormKey& key) const;
  /// Whether it has any form that is not unknown.
  bool isKnown(ClassId id) const { return nodes_[find(id)].oldest != none; }
  bool hasSymbols(ClassId id) const { return nodes_[find(id)].hasSymbols; }

  /// Marks a class, and all that is ever reached from it, as one that callers share.
  void share(ClassId id);
  bool isShared(ClassId id) const { return nodes_[find(id)].isShared; }
  /// From now on it gains no form, and joins no other declared class. `anyType` joins none at all.
  void declare(ClassId id, TypeId type) { nodes_[find(id)].declared = type; }
  TypeId declaredType(ClassId id) const { return nodes_[find(id)].declared; }

  struct Mark {
    std::size_t nodes = 0, forms = 0, trail = 0;
  };
  /// Changes are remembered from the first mark on.
  Mark mark();
  /// The same, and starts a new `agreement`, which is kept until the next `undo`.
  Mark markTrial();
  void undo(const Mark& mark);
  Agreement& agreement() { return agreement_; }

 private:
  struct Node {
    ClassId parent = 0;
    std::uint32_t size = 1;
    FormId forms = none;
    FormId oldest = none;
    TypeId declared = none;
    std::uint16_t formCount = 0;
    bool hasSymbols = false;
    bool isShared = false;
  };

  Node& change(ClassId root);
  bool isEstablished(ClassId root) const { return nodes_[root].oldest < firstNewForm_; }
  bool hasKindred(ClassId id, const FormKey& key) const;
  FormId link(ClassId root, Form form);
  void merge(ClassId kept, ClassId gone);
  void judge(ClassId one, ClassId other);
  void blame(PatternId one, PatternId other);
  void takeTags(ClassId root);
  void joinPending();

  std::vector<Node> nodes_;
  std::vector<Form> forms_;
  std::vector<std::pair<ClassId, Node>> trail_;
  std::vector<std::pair<ClassId, ClassId>> pending_;
  bool pairsTakeTags_;
  bool remembers_ = false;
  FormId firstNewForm_ = 0;
  Agreement agreement_;
};

}  // namespace relata::analysis::types
