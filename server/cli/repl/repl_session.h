#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "cli/evaluation.h"
#include "cli/inputs.h"

namespace relata::cli {

/// What a REPL knows: a file, the definitions typed so far, and the last query. Each input is
/// evaluated anew after those, so a stopped query loses nothing and a changed file is seen at once.
class ReplSession {
 public:
  /// Throws `UsageError` when `request.file` cannot be read.
  ReplSession(ParsedArguments request, Console& console, bool isInteractive);

  /// Takes a command or any number of forms. False after `:quit`.
  bool accept(const std::string& text, std::stop_token cancellation);
  std::vector<std::string> namesStartingWith(std::string_view prefix) const;
  /// `Found` once anything has gone wrong.
  Status status() const { return status_; }

 private:
  /// A form that was typed, in the program of all that came before it.
  struct Typed {
    std::shared_ptr<const Program> program;
    /// Null when it gives no form, as a macro's definition does.
    const core::Expr* expr = nullptr;
    bool isFaulty = false;
  };

  void readFile();
  Typed expand(const std::string& form);
  void tellChanges(const Program& program);
  evaluate::Options options() const;
  void acceptForm(const Datum& form);
  void showAnswers(const Typed& query, std::optional<std::uint64_t> limit, std::size_t shown);
  void showTest(const Typed& test);
  /// Throws `UsageError` when it has none. `before` is text to put in front of it.
  std::string valueOf(const std::string& form, const std::string& before = {});
  void acceptCommand(std::string_view name, const std::string& argument);
  Typed expandLastForm();
  Typed lastQuery();
  void explain(std::string_view name, const std::string& argument);

  ParsedArguments request_;
  Console& console_;
  bool isInteractive_;
  Inputs inputs_;
  Caveats caveats_;
  Input input_;
  std::shared_ptr<const Program> latest_;
  std::map<std::string, std::shared_ptr<const SourceFile>> seen_;
  std::string definitions_;
  std::string lastForm_;
  /// Where `definitions_` has it, if it does.
  std::size_t lastFormStart_ = 0;
  std::optional<std::uint64_t> lastLimit_;
  std::size_t answersShown_ = 0;
  std::stop_token cancellation_;
  Status status_ = Status::Clean;
};

}  // namespace relata::cli
