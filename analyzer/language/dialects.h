#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace relata {

/// Which miniKanren's search order and printed form a program has.
enum class Dialect : std::uint8_t { Faster, Trs2, Trs1 };

/// The Scheme around the relations, which decides the meaning of a few names such as `sort`.
enum class Host : std::uint8_t { Chez, Racket };

/// All that sets one dialect apart. The analysis and the solver know a dialect only by these.
struct DialectTraits {
  /// When the goals inside `fresh` and `conde` are built.
  enum class Building : std::uint8_t {
    WithTheForm,   ///< at once, as the arguments of a procedure are
    WhenFormRuns,  ///< all of a conjunction together
    WhenReached,   ///< each when those before it have succeeded
  };
  /// Which forms give other branches a turn before they run.
  enum class Suspension : std::uint8_t {
    None,
    Relations,  ///< every `defrel`
    Forms,      ///< `fresh`, `conde` and its kin, `project`, and a `defrel` of several goals
  };

  Dialect dialect;
  std::string_view name;
  Building building;
  Suspension suspension;
  /// Of `==`. Without it, a variable can be bound to a term that holds it.
  bool checksOccurs = true;
  /// Atoms unify when they are `equal?`. Otherwise they must be `eqv?`, which two strings are not.
  bool comparesContents = true;
  /// A disjunction changes branch after each answer, and not only at a suspension.
  bool switchesAtAnswers = false;
  /// Three goals are joined as ((a b) c), not as (a (b c)).
  bool nestsLeft = false;
  /// `(run* (q) ...)` gives each answer in a list of one, unlike `(run* q ...)`.
  bool listsLoneVariable = false;
  /// The count of `run` may be any number; one that is not positive asks for nothing.
  bool acceptsAnyCount = false;
  /// What comes before the number of an unbound variable in an answer.
  std::string_view variablePrefix = "_.";

  /// A choice starts all its clauses before it looks at any answer.
  constexpr bool startsAllClauses() const { return building == Building::WithTheForm; }
  /// Otherwise `conde` is depth-first, and only `condi` and `alli` take turns.
  constexpr bool interleaves() const { return suspension != Suspension::None; }
};

inline constexpr DialectTraits allDialects[] = {
    {.dialect = Dialect::Faster,
     .name = "faster",
     .building = DialectTraits::Building::WhenFormRuns,
     .suspension = DialectTraits::Suspension::Forms,
     .switchesAtAnswers = true,
     .nestsLeft = true},
    {.dialect = Dialect::Trs2,
     .name = "trs2",
     .building = DialectTraits::Building::WithTheForm,
     .suspension = DialectTraits::Suspension::Relations,
     .comparesContents = false,
     .listsLoneVariable = true,
     .variablePrefix = "_"},
    {.dialect = Dialect::Trs1,
     .name = "trs1",
     .building = DialectTraits::Building::WhenReached,
     .suspension = DialectTraits::Suspension::None,
     .checksOccurs = false,
     .acceptsAnyCount = true},
};

constexpr const DialectTraits& traitsOf(Dialect dialect) {
  const DialectTraits* traits = allDialects;
  while (traits->dialect != dialect) ++traits;
  return *traits;
}

constexpr std::string_view nameOf(Dialect dialect) { return traitsOf(dialect).name; }

constexpr std::optional<Dialect> dialectNamed(std::string_view name) {
  for (const DialectTraits& traits : allDialects) {
    if (traits.name == name) return traits.dialect;
  }
  return std::nullopt;
}

/// Some dialects, a bit each.
using DialectSet = std::uint8_t;
constexpr DialectSet setOf(Dialect dialect) { return 1U << static_cast<unsigned>(dialect); }

}  // namespace relata
