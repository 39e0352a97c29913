#include "cli/help.h"

#include <string_view>

#include "base/text.h"

namespace relata::cli {
namespace {

constexpr std::string_view productSummary =
    "language server, static analyzer and solver for miniKanren";

constexpr std::string_view exitStatuses[] = {
    "clean",
    "an error was found, a test failed or a query did not complete",
    "bad usage, or a file that cannot be read or written",
};

/// A term too long for its column gets a line of its own.
std::string helpRow(std::string_view term, std::string_view meaning, std::size_t width) {
  if (term.size() > width) return format("  {}\n{}", term, helpRow("", meaning, width));
  return format("  {:{}}  {}\n", term, width, meaning);
}

std::string roffText(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '-') escaped += '\\';
    escaped += character;
  }
  return escaped;
}

std::string roffEntry(std::string_view term, std::string_view meaning) {
  return format(".TP\n\\fB{}\\fR\n\\&{}\n", roffText(term), roffText(meaning));
}

}  // namespace

std::string helpText() {
  constexpr std::size_t width = 9;
  std::string text = format("Relata: {}\n\nUsage: relata COMMAND [ARGUMENTS]\n\n", productSummary);
  for (const Command& command : allCommands()) {
    text += helpRow(command.name, command.summary, width);
  }
  text += "\n" + helpRow("--help", "Show this, or after a command, its arguments", width) +
          helpRow("--version", "Show the version", width) + "\nExit status:\n";
  for (std::size_t status = 0; status < std::size(exitStatuses); ++status) {
    text += helpRow(std::to_string(status), exitStatuses[status], 1);
  }
  return text;
}

std::string helpText(const Command& command) {
  constexpr std::size_t width = 21;
  std::string text = format("{}\n\nUsage: {}\n\n", command.summary, command.usage());
  for (const Argument& argument : command.arguments) {
    text += helpRow(argument.spelling(), argument.help, width);
  }
  return text;
}

std::string manPage() {
  std::string page = format(
      ".TH RELATA 1 \"\" \"relata {}\" \"User Commands\"\n.nh\n.ad l\n"
      ".SH NAME\nrelata \\- {}\n.SH SYNOPSIS\n.nf\n",
      RELATA_VERSION, productSummary);
  for (const Command& command : allCommands()) page += roffText(command.usage()) + "\n";
  page +=
      "relata \\-\\-help | \\-\\-version\n.fi\n.SH DESCRIPTION\n"
      "Relata reads miniKanren programs in Scheme and Racket files. It finds mistakes in them,\n"
      "gives the answers that their own Scheme would, and serves both to editors.\n"
      "Evaluated code has no access to files, processes or the network.\n.SH COMMANDS\n";
  for (const Command& command : allCommands()) {
    page += format(".SS {}\n{}.\n", roffText(command.usage()), roffText(command.summary));
    for (const Argument& argument : command.arguments) {
      page += roffEntry(argument.spelling(), argument.help);
    }
  }
  page += ".SH EXIT STATUS\n";
  for (std::size_t status = 0; status < std::size(exitStatuses); ++status) {
    page += roffEntry(std::to_string(status), exitStatuses[status]);
  }
  return page + ".SH ENVIRONMENT\n" + roffEntry("NO_COLOR", "When not empty, turns colour off") +
         ".SH FILES\n" +
         roffEntry("relata.toml",
                   "Settings for the source files in and below its folder: dialect, load-paths, "
                   "exclude, strict, [rules] and [macros]");
}

}  // namespace relata::cli
