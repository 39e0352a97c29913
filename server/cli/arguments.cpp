#include "cli/arguments.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "base/file_system.h"
#include "base/text.h"
#include "platform/files.h"

namespace relata::cli {
namespace {

void storeValue(const Argument& /*argument*/, const std::string& /*word*/, bool& field) {
  field = true;
}

void storeValue(const Argument& /*argument*/, const std::string& word,
                std::vector<std::string>& field) {
  field.push_back(word);
}

void storeValue(const Argument& argument, const std::string& word, std::string& field) {
  if (!argument.choices.empty() && std::ranges::count(argument.choices, word) == 0) {
    throw UsageError(format("{} must be one of {}, not `{}`", argument.name,
                            join(argument.choices, ", "), word));
  }
  if (word.empty()) throw UsageError(format("{} must not be empty", argument.name));
  field = word;
}

void storeValue(const Argument& argument, const std::string& word, double& field) {
  char* end = nullptr;
  field = std::strtod(word.c_str(), &end);
  if (*end != '\0' || !std::isfinite(field) || field <= 0) {
    throw UsageError(format("{} must be a number above 0, not `{}`", argument.name, word));
  }
}

void storeValue(const Argument& argument, const std::string& word, std::uint32_t& field) {
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), field);
  if (error != std::errc() || *end != '\0') {
    throw UsageError(format("{} must be a whole number below 2^32, not `{}`", argument.name, word));
  }
}

void storeWord(const Argument& argument, const std::string& word, ParsedArguments& request) {
  std::visit([&](auto field) { storeValue(argument, word, request.*field); }, argument.field);
}

[[noreturn]] void refuseWord(const Command& command, std::string_view word) {
  throw UsageError(format("`relata {}` does not take `{}`", command.name, word));
}

/// Stores the options, and returns the other words. CLI11 converts no values and sees no operands:
/// its messages would be poorer, and it would take a path such as `[a,b]` for a list.
std::vector<std::string> parseOptions(const Command& command,
                                      std::span<const std::string_view> words,
                                      ParsedArguments& request) {
  CLI::App parser;
  parser.allow_extras()->allow_windows_style_options(false)->set_help_flag();
  for (const Argument& argument : command.arguments) {
    if (!argument.isOption()) continue;
    const std::string name(argument.name);
    (argument.takesValue() ? parser.add_option(name)->take_all() : parser.add_flag(name))
        ->disable_flag_override(!argument.takesValue());
  }
  try {
    parser.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  for (const Argument& argument : command.arguments) {
    if (!argument.isOption()) continue;
    for (const std::string& word : parser.get_option(std::string(argument.name))->results()) {
      storeWord(argument, word, request);
    }
  }
  for (const std::string& word : parser.remaining()) {
    // A hook passes on names as Git gives them, and cannot put `--` after its user's options.
    const bool namesSource =
        hasSourceExtension(word) && platform::statusOf(word).kind == platform::FileKind::Regular;
    if (word.starts_with('-') && word != "-" && !namesSource) refuseWord(command, word);
  }
  return parser.remaining();
}

}  // namespace

ParsedArguments parseArguments(const Command& command, std::span<const std::string_view> words) {
  ParsedArguments request;
  const auto separator = std::ranges::find(words, "--");
  std::vector<std::string> operands = parseOptions(command, {words.begin(), separator}, request);
  if (separator != words.end()) operands.insert(operands.end(), separator + 1, words.end());

  auto next = operands.begin();
  for (const Argument& argument : command.arguments) {
    if (argument.isOption()) continue;
    if (argument.required && next == operands.end()) {
      throw UsageError(format("`relata {}` needs {}", command.name, argument.name));
    }
    for (bool wanted = true; wanted && next != operands.end(); wanted = argument.repeats()) {
      storeWord(argument, *next++, request);
    }
  }
  if (next != operands.end()) refuseWord(command, *next);
  return request;
}

}  // namespace relata::cli
