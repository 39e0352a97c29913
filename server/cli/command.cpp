#include "cli/command.h"

#include <algorithm>

#include "base/text.h"

namespace relata::cli {
namespace {

std::vector<Command> describeCommands() {
  const Argument file{.name = "FILE",
                      .field = &Request::file,
                      .help = "A source file, or - for standard input",
                      .required = true};
  const Argument paths{.name = "PATH",
                       .field = &Request::paths,
                       .help = "A file, a folder to walk, or - for standard input",
                       .required = true};
  const Argument pathsOrHere{"PATH", &Request::paths,
                             "A file, a folder to walk, or - for standard input (default: .)"};
  const auto subject = [](std::string_view name, std::string_view help, bool required) {
    return Argument{.name = name, .field = &Request::subject, .help = help, .required = required};
  };
  const auto outputFormat = [](std::vector<std::string_view> choices) {
    return Argument{"--format", &Request::format, "How to print (default: the first)", "",
                    std::move(choices)};
  };
  const Argument dialect{"--dialect",
                         &Request::dialect,
                         "The miniKanren to reproduce (default: detected)",
                         "",
                         {"faster", "trs2", "trs1"}};
  const Argument strategy{"--strategy",
                          &Request::strategy,
                          "How to search (default: interleave, the dialect's own order)",
                          "",
                          {"interleave", "ednf", "planned"}};
  const Argument timeout{"--timeout", &Request::timeoutSeconds,
                         "The time that each query or test may take (default: 60)", "SECONDS"};
  const Argument memory{"--max-memory", &Request::memoryMegabytes,
                        "The memory that evaluation may hold (default: 2048)", "MB"};
  const Argument stdinPath{"--stdin-filename", &Request::stdinPath,
                           "The path that standard input stands for", "FILE"};
  const Argument forceExclude{"--force-exclude", &Request::forceExclude,
                              "Apply relata.toml's exclude to the paths named here too"};
  const Argument color{"--color",
                       &Request::color,
                       "When to colour the output (default: on a terminal, unless NO_COLOR is set)",
                       "",
                       {"auto", "always", "never"}};
  return {
      {"generate",
       "Print the man page, or completions for a shell",
       generateCommand,
       {{"KIND",
         &Request::subject,
         "man, bash, zsh or fish",
         "",
         {"man", "bash", "zsh", "fish"},
         true}}},
  };
}

}  // namespace

std::string Argument::spelling() const {
  if (!isOption()) {
    const std::string operand = format("{}{}", name, repeats() ? "..." : "");
    return required ? operand : format("[{}]", operand);
  }
  if (!takesValue()) return std::string(name);
  return format("{} {}{}", name, value, join(choices, "|"));
}

std::string Command::usage() const {
  std::string line = format("relata {}", name);
  if (std::ranges::any_of(arguments, &Argument::isOption)) line += " [OPTIONS]";
  for (const Argument& argument : arguments) {
    if (!argument.isOption()) line.append(" ").append(argument.spelling());
  }
  return line;
}

std::span<const Command> allCommands() {
  static const std::vector<Command> commands = describeCommands();
  return commands;
}

}  // namespace relata::cli
