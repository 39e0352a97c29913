#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>

#include "expand/scopes/names.h"
#include "expand/scopes/syntax_rules.h"

namespace relata::expand {

/// One run of a procedural macro. Code that uses syntax objects outside any macro has one too.
struct MacroCall {
  MacroCall(const Datum& use, Scope& whereUsed, Scope& whereDefined, DatumFactory& data)
      : renaming(use, data),
        scope(&whereUsed),
        macroScope(&whereDefined),
        firstMark(data.nextMark()) {}

  Renaming renaming;
  Scope* scope;
  Scope* macroScope;
  /// What has this mark or a later one was made by this call.
  std::uint32_t firstMark;
  const Datum* output = nullptr;
  /// Set when the macro has said that the use is wrong.
  bool rejected = false;
};

/// The operations that prelude/macros.scm asks of the expander, on the values of core/evaluation.h.
/// They throw `Refusal` and `SyntaxFailure`.
class SyntaxObjects {
 public:
  /// A pattern or a template of the program, with its variables.
  struct Text {
    Macro macro;
    const Datum* datum = nullptr;
    PatternVariables variables;
  };

  SyntaxObjects(Program& program, Names& names, DatumFactory& data)
      : program_(program), names_(names), data_(data) {}

  /// Gives the number by which requests name `text`.
  std::size_t add(Text text);
  const Text& text(const Datum& number) const;

  /// The result lasts until the next call.
  const Datum& perform(const Datum& request, MacroCall& call);
  /// `value` as syntax, in which the bare symbols have `mark`.
  const Datum& syntaxOf(const Datum& value, std::uint32_t mark, MacroCall& call);

 private:
  const Datum& introduced(const Datum& value, MacroCall& call);
  std::uint32_t contextOf(const Datum& value, MacroCall& call);
  const Datum& match(const Text& pattern, const Datum& input, MacroCall& call);
  const Datum& fill(const Text& output, Items values, MacroCall& call);
  const Datum& transform(const Datum& name, const Datum& use, MacroCall& call);
  Capture captureOf(const Datum& value, std::size_t depth, MacroCall& call);
  const Datum& valueOf(const Capture& capture, const MacroCall& call);
  const Datum& valueOf(const Datum& syntax, const MacroCall& call);
  const Datum& unwrapped(const Datum& syntax, const MacroCall& call);
  const Datum& placeOf(const Datum& syntax);
  const Datum& result(const Datum& value) { return *results_->make(value); }
  const Datum& boolean(bool truth);

  Program& program_;
  Names& names_;
  DatumFactory& data_;
  std::deque<Text> texts_;
  /// The mark of the symbols in each list that `datum->syntax` has made.
  std::unordered_map<const Datum*, std::uint32_t> contexts_;
  std::unique_ptr<Arena> results_;
};

}  // namespace relata::expand
