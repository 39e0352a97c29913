#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace relata::cli {

class Console;

/// The exit status. Of two, the greater wins.
enum class Status : std::uint8_t {
  Clean = 0,
  Found = 1,    ///< an error found, a test failed or a query not completed
  Refused = 2,  ///< bad usage, or an input or output that cannot be used
};

/// Ends a command with `Status::Refused`. The message is one sentence for the user.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The values of all the arguments that any command takes. Empty text means not given.
struct ParsedArguments {
  std::vector<std::string> paths;
  std::string file;
  /// The relation, line, rule or document that the command is about.
  std::string target;
  std::string format;
  std::string color;
  std::string dialect;
  std::string strategy;
  std::string engine;
  std::string scheme;
  std::string query;
  std::string missing;
  std::string stdinPath;
  std::string lcovPath;
  double timeoutSeconds = 60;
  std::uint32_t memoryMegabytes = 2048;
  std::uint32_t steps = 0;
  /// Counts from 1; 0 when not given.
  std::uint32_t answer = 0;
  bool strict = false;
  bool denyWarnings = false;
  bool denySkipped = false;
  bool fix = false;
  bool unsafeFixes = false;
  bool forceExclude = false;
  bool coverage = false;
  bool checkOnly = false;
  bool stdio = false;
};

/// One operand or option. The parser, the help, the man page and the completions all come from it.
struct Argument {
  /// `--name` for an option, `NAME` for an operand.
  std::string_view name;
  std::variant<bool ParsedArguments::*, std::string ParsedArguments::*,
               std::vector<std::string> ParsedArguments::*, double ParsedArguments::*,
               std::uint32_t ParsedArguments::*>
      field;
  std::string_view help;
  /// What the help calls an option's value, unless it has `choices`.
  std::string_view value = {};
  std::vector<std::string_view> choices = {};
  bool required = false;

  bool isOption() const { return name.starts_with("--"); }
  bool takesValue() const { return !std::holds_alternative<bool ParsedArguments::*>(field); }
  bool repeats() const { return field.index() == decltype(field)(&ParsedArguments::paths).index(); }
  bool takesPath() const { return name == "FILE" || name == "PATH" || value == "FILE"; }
  /// As a usage line has it, such as `--format text|json` or `[PATH...]`.
  std::string spelling() const;
};

struct Command {
  std::string_view name;
  std::string_view summary;
  Status (*run)(const ParsedArguments& request, Console& console);
  std::vector<Argument> arguments;

  /// Such as `relata why [OPTIONS] FILE LINE`.
  std::string usage() const;
};

std::span<const Command> allCommands();

Status checkCommand(const ParsedArguments& request, Console& console);
Status runCommand(const ParsedArguments& request, Console& console);
Status testCommand(const ParsedArguments& request, Console& console);
Status analyzeCommand(const ParsedArguments& request, Console& console);
Status ednfCommand(const ParsedArguments& request, Console& console);
Status whyCommand(const ParsedArguments& request, Console& console);
Status profileCommand(const ParsedArguments& request, Console& console);
Status replCommand(const ParsedArguments& request, Console& console);
Status dapCommand(const ParsedArguments& request, Console& console);
Status graphCommand(const ParsedArguments& request, Console& console);
Status fmtCommand(const ParsedArguments& request, Console& console);
Status ruleCommand(const ParsedArguments& request, Console& console);
Status lspCommand(const ParsedArguments& request, Console& console);
Status generateCommand(const ParsedArguments& request, Console& console);

}  // namespace relata::cli
