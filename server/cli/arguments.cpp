#include "cli/arguments.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "base/text.h"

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
    throw Refusal(format("{} must be one of {}, not `{}`", argument.name,
                         join(argument.choices, ", "), word));
  }
  if (word.empty()) throw Refusal(format("{} must not be empty", argument.name));
  field = word;
}

void storeValue(const Argument& argument, const std::string& word, double& field) {
  char* end = nullptr;
  field = std::strtod(word.c_str(), &end);
  if (*end != '\0' || !std::isfinite(field) || field <= 0) {
    throw Refusal(format("{} must be a number above 0, not `{}`", argument.name, word));
  }
}

void storeValue(const Argument& argument, const std::string& word, std::uint32_t& field) {
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), field);
  if (error != std::errc() || *end != '\0') {
    throw Refusal(format("{} must be a whole number below 2^32, not `{}`", argument.name, word));
  }
}

/// Values stay text here: converting them ourselves gives better messages and far less code.
const CLI::Option* declareArgument(CLI::App& parser, const Argument& argument) {
  std::string name(argument.name);
  if (!argument.takesValue()) return parser.add_flag(name)->disable_flag_override();
  if (!argument.isOption()) std::ranges::replace(name, '|', '_');
  CLI::Option* option = parser.add_option(name)->take_all();
  if (argument.repeats()) option->expected(-1)->allow_extra_args();
  return option;
}

}  // namespace

Request parseArguments(const Command& command, std::span<const std::string_view> words) {
  CLI::App parser;
  parser.allow_extras()->set_help_flag();
  std::vector<const CLI::Option*> options;
  options.reserve(command.arguments.size());
  for (const Argument& argument : command.arguments) {
    options.push_back(declareArgument(parser, argument));
  }
  try {
    parser.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    throw Refusal(error.what());
  }
  for (const std::string& extra : parser.remaining()) {
    if (extra != "--") throw Refusal(format("`relata {}` does not take `{}`", command.name, extra));
  }

  Request request;
  for (std::size_t index = 0; index < options.size(); ++index) {
    const Argument& argument = command.arguments[index];
    if (argument.required && options[index]->empty()) {
      throw Refusal(format("`relata {}` needs {}", command.name, argument.name));
    }
    for (const std::string& word : options[index]->results()) {
      std::visit([&](auto field) { storeValue(argument, word, request.*field); }, argument.field);
    }
  }
  return request;
}

}  // namespace relata::cli
