#include "cli/command.h"

#include <algorithm>

#include "base/text.h"

namespace relata::cli {
namespace {

std::vector<Command> describeCommands() {
  const Argument file{.name = "FILE",
                      .field = &ParsedArguments::file,
                      .help = "A source file, or - for standard input",
                      .required = true};
  const Argument paths{.name = "PATH",
                       .field = &ParsedArguments::paths,
                       .help = "A file, a folder to walk, or - for standard input",
                       .required = true};
  const Argument pathsOrHere{"PATH", &ParsedArguments::paths,
                             "A file, a folder to walk, or - for standard input (default: .)"};
  const auto target = [](std::string_view name, std::string_view help, bool required) {
    return Argument{
        .name = name, .field = &ParsedArguments::target, .help = help, .required = required};
  };
  const auto outputFormat = [](std::vector<std::string_view> choices) {
    return Argument{"--format", &ParsedArguments::format, "How to print (default: the first)", "",
                    std::move(choices)};
  };
  const Argument dialect{"--dialect",
                         &ParsedArguments::dialect,
                         "The miniKanren to reproduce (default: detected)",
                         "",
                         {"faster", "trs2", "trs1"}};
  const Argument strategy{"--strategy",
                          &ParsedArguments::strategy,
                          "How to search (default: interleave, the dialect's own order)",
                          "",
                          {"interleave", "ednf", "planned"}};
  const Argument engine{"--engine",
                        &ParsedArguments::engine,
                        "Whose miniKanren runs the queries (default: auto)",
                        "",
                        {"auto", "native", "imported", "external"}};
  const Argument scheme{"--scheme", &ParsedArguments::scheme,
                        "The Chez Scheme, Racket or Guile that --engine external runs", "COMMAND"};
  const Argument timeout{"--timeout", &ParsedArguments::timeoutSeconds,
                         "The time that each query or test may take (default: 60)", "SECONDS"};
  const Argument memory{"--max-memory", &ParsedArguments::memoryMegabytes,
                        "The memory that evaluation may hold (default: 2048)", "MB"};
  const Argument stdinPath{"--stdin-filename", &ParsedArguments::stdinPath,
                           "The path that standard input stands for", "FILE"};
  const Argument forceExclude{
      "--force-exclude", &ParsedArguments::forceExclude,
      "Pass over the named paths that a walk would pass over, as a hook should"};
  const Argument color{"--color",
                       &ParsedArguments::color,
                       "When to colour the output (default: on a terminal, unless NO_COLOR is set)",
                       "",
                       {"auto", "always", "never"}};
  return {
      {"check",
       "Find mistakes without running anything",
       checkCommand,
       {pathsOrHere,
        outputFormat({"text", "json", "sarif", "github"}),
        {"--strict", &ParsedArguments::strict, "Make every incomplete query an error"},
        {"--deny-warnings", &ParsedArguments::denyWarnings, "Exit with 1 on warnings too"},
        {"--fix", &ParsedArguments::fix, "Apply the safe fixes, and report what is left"},
        {"--unsafe-fixes", &ParsedArguments::unsafeFixes,
         "With --fix, also apply fixes that can change answers or their order"},
        dialect,
        stdinPath,
        forceExclude,
        color}},
      {"run",
       "Print the answers of each top-level query",
       runCommand,
       {file,
        {"--query", &ParsedArguments::query, "Run only this run or run* form, in the file's scope",
         "EXPR"},
        strategy,
        engine,
        scheme,
        dialect,
        timeout,
        memory,
        color}},
      {"test",
       "Run the tests in files and in the files that they load",
       testCommand,
       {paths,
        outputFormat({"text", "junit"}),
        {"--deny-skipped", &ParsedArguments::denySkipped, "Exit with 1 if any test is skipped"},
        {"--coverage", &ParsedArguments::coverage, "Show which clauses took part in an answer"},
        {"--lcov", &ParsedArguments::lcovPath, "Write that coverage to a file, for lcov", "FILE"},
        strategy,
        engine,
        scheme,
        dialect,
        timeout,
        memory,
        color}},
      {"analyze",
       "Show types, modes, goal order, completeness and cycles",
       analyzeCommand,
       {file,
        target("NAME|LINE", "Only this relation, or the one or the query on this line", false),
        outputFormat({"text", "json"}), dialect, color}},
      {"ednf",
       "Show the normal form of a relation or query, and steps of its search",
       ednfCommand,
       {file,
        target("NAME|LINE", "A relation, or a line of a relation or query", true),
        {"--steps", &ParsedArguments::steps, "Then show this many steps of the ednf strategy", "N"},
        dialect,
        timeout,
        memory}},
      {"why",
       "Explain an answer, a missing one, a hang or a failing test",
       whyCommand,
       {file,
        target("LINE", "A line of the query or the test", true),
        {"--answer", &ParsedArguments::answer, "Show how this answer comes about, counting from 1",
         "N"},
        {"--missing", &ParsedArguments::missing, "Show why this is not an answer", "TERM"},
        dialect,
        timeout,
        memory,
        color}},
      {"profile",
       "Show where the search of a query goes, by relation and clause",
       profileCommand,
       {file, target("LINE", "A line of the query", true),
        outputFormat({"text", "json", "speedscope"}), dialect, timeout, memory, color}},
      {"repl",
       "Run queries and definitions as they are typed",
       replCommand,
       {{"FILE", &ParsedArguments::file, "A source file whose definitions are in scope"},
        strategy,
        engine,
        scheme,
        dialect,
        timeout,
        memory,
        color}},
      {"graph",
       "Print the call graph, or one relation's dependency graph",
       graphCommand,
       {file, target("NAME|LINE", "Graph the goals and variables of this relation or query", false),
        outputFormat({"dot", "mermaid"}), dialect}},
      {"fmt",
       "Indent source files in place",
       fmtCommand,
       {paths,
        {"--check", &ParsedArguments::checkOnly,
         "Change nothing; list the files that would change"},
        stdinPath,
        forceExclude,
        color}},
      {"rule",
       "List the rules, or explain one",
       ruleCommand,
       {target("NAME", "The rule to explain", false)}},
      {"lsp",
       "Serve the Language Server Protocol on standard input and output",
       lspCommand,
       {{"--stdio", &ParsedArguments::stdio, "Accepted for clients that pass it; changes nothing"},
        engine,
        scheme}},
      {"dap",
       "Serve the Debug Adapter Protocol on standard input and output",
       dapCommand,
       {memory}},
      {"generate",
       "Print the man page, or completions for a shell",
       generateCommand,
       {{"KIND",
         &ParsedArguments::target,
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
