#include <string>

#include "base/text.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/help.h"

namespace relata::cli {
namespace {

std::string commandNames() {
  std::vector<std::string_view> names;
  for (const Command& command : allCommands()) names.push_back(command.name);
  return join(names, " ");
}

/// For use between single quotes, in any of the three shells.
std::string shellText(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    escaped += character == '\'' ? std::string_view("'\\''") : std::string_view(&character, 1);
  }
  return escaped;
}

std::string bashCompletions() {
  std::string cases;
  for (const Command& command : allCommands()) {
    std::string options = "--help";
    std::string operands;
    for (const Argument& argument : command.arguments) {
      if (argument.isOption()) options += format(" {}", argument.name);
      if (argument.choices.empty()) continue;
      if (argument.isOption()) {
        cases += format("      {}:{}) words='{}' ;;\n", command.name, argument.name,
                        join(argument.choices, " "));
      } else {
        operands = join(argument.choices, " ");
      }
    }
    cases += format("      {}:*) words='{}' options='{}' ;;\n", command.name, operands, options);
  }
  return format(R"(_relata() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words='' options=''
  if ((COMP_CWORD == 1)); then
    words='{}' options='--help --version'
  else
    case ${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}} in
{}    esac
  fi
  [[ $current == -* ]] && words=$options
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}}
complete -o default -F _relata relata
)",
                commandNames(), cases);
}

std::string zshSpecification(const Argument& argument) {
  const std::string action = argument.takesPath() ? "_files"
                             : argument.choices.empty()
                                 ? " "
                                 : format("({})", join(argument.choices, " "));
  if (!argument.isOption()) {
    return format("{}:{}:{}", argument.repeats() ? "*" : "", argument.name, action);
  }
  if (!argument.takesValue()) return format("{}[{}]", argument.name, argument.help);
  return format("{}=[{}]:value:{}", argument.name, argument.help, action);
}

std::string zshCompletions() {
  std::string summaries;
  std::string cases;
  for (const Command& command : allCommands()) {
    summaries += format("    '{}:{}'\n", command.name, shellText(command.summary));
    cases += format("  {})\n    _arguments '--help[Show the arguments]'", command.name);
    for (const Argument& argument : command.arguments) {
      cases += format(" \\\n      '{}'", shellText(zshSpecification(argument)));
    }
    cases += " ;;\n";
  }
  return format(R"(#compdef relata
if ((CURRENT == 2)); then
  local -a summaries=(
{}  )
  _describe command summaries
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                summaries, cases);
}

std::string fishCompletions() {
  std::string script =
      "complete -c relata -n __fish_use_subcommand -l version\n"
      "complete -c relata -l help\n";
  for (const Command& command : allCommands()) {
    script += format("complete -c relata -n __fish_use_subcommand -f -a {} -d '{}'\n", command.name,
                     shellText(command.summary));
    for (const Argument& argument : command.arguments) {
      if (!argument.isOption() && argument.choices.empty()) continue;
      script += format("complete -c relata -n '__fish_seen_subcommand_from {}'", command.name);
      if (argument.isOption()) {
        script += format(" -l {} -d '{}'{}", argument.name.substr(2), shellText(argument.help),
                         argument.takesValue() ? " -r" : "");
      }
      if (argument.takesValue() && !argument.takesPath()) script += " -f";
      if (!argument.choices.empty()) script += format(" -a '{}'", join(argument.choices, " "));
      script += '\n';
    }
  }
  return script;
}

}  // namespace

Status generateCommand(const ParsedArguments& request, Console& console) {
  if (request.target == "man") console.out.verbatim(manPage());
  if (request.target == "bash") console.out.verbatim(bashCompletions());
  if (request.target == "zsh") console.out.verbatim(zshCompletions());
  if (request.target == "fish") console.out.verbatim(fishCompletions());
  return Status::Clean;
}

}  // namespace relata::cli
