#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "analysis/types/drafts.h"

namespace relata::analysis::types {

/// Adds drafts to a grammar as they are asked for, and then names those that need a name after the
/// user's parameters and variables.
class GrammarBuilder {
 public:
  GrammarBuilder(const Patterns& patterns, const Classes& classes, Grammar& grammar);

  TypeId typeOf(ClassId id) { return typeOfDraft(drafts_.draftOf[id]); }
  /// Offers a variable's name for its type.
  void suggestName(ClassId id, std::string_view name, bool isParameter);
  /// Gives each type that was asked for its constructors, and its name.
  void finish();

 private:
  struct Naming {
    std::map<std::string, std::uint32_t> votes;
    bool isParameter = false;
  };

  TypeId typeOfDraft(std::uint32_t draft);
  TypeId typeOfTag(const Form& tagged);
  void define(TypeId type, std::uint32_t draft);
  Constructor atomOrTag(const Draft::Alternative& alternative);
  void addLists(Constructor list, const Draft::Alternative& pair, std::uint32_t whole,
                std::vector<Constructor>& constructors);
  bool isSpelledOut(std::uint32_t rest, std::uint32_t whole, std::size_t count) const;
  void addPart(Constructor& list, const Form& form, std::uint32_t index) const;
  std::size_t measure(TypeId type, std::size_t depth);
  void assignNames();

  const Patterns& patterns_;
  Drafts drafts_;
  Grammar& grammar_;
  TypeId firstInferred_;
  /// By draft.
  std::vector<TypeId> types_;
  std::vector<Naming> namings_;
  /// By type, from `firstInferred_` on.
  std::vector<std::uint32_t> draftsOfTypes_;
  std::vector<std::size_t> sizes_;
  std::vector<bool> isNamed_;
};

}  // namespace relata::analysis::types
