#include <cstdio>
#include <optional>
#include <string>

#include "base/limits.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/repl/line_editor.h"
#include "cli/repl/repl_session.h"
#include "platform/terminal.h"

namespace relata::cli {
namespace {

/// With its line end, and U+FFFD for each byte that is not UTF-8. Empty at the end of the input.
std::string readInputLine() {
  std::string bytes;
  for (int byte = 0;
       byte != '\n' && bytes.size() <= limits::fileBytes && (byte = std::getchar()) != EOF;)
    bytes += static_cast<char>(byte);
  std::string line;
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::optional<char32_t> character = takeValidCodePoint(rest);
    if (!character) rest.remove_prefix(1);
    appendUtf8(line, character.value_or(U'\uFFFD'));
  }
  return line;
}

/// Lines of standard input until they hold whole forms. Nothing at its end.
std::optional<std::string> readWholeForms() {
  // Each line has all before it read again, so the limit is far below that of a file.
  constexpr std::size_t mostLines = 5'000;
  std::string text;
  for (std::size_t lines = 0; lines < mostLines && text.size() <= limits::fileBytes; ++lines) {
    const std::string line = readInputLine();
    text += line;
    if (line.empty() || !isUnfinished(text))
      return text.empty() ? std::nullopt : std::optional(text);
  }
  throw UsageError(
      format("a form has more than {} lines or {} MB", mostLines, limits::fileBytes >> 20U));
}

}  // namespace

Status replCommand(const ParsedArguments& request, Console& console) {
  const bool isInteractive = platform::isTerminal(stdin) && platform::isTerminal(stdout);
  ReplSession session(request, console, isInteractive);
  if (!isInteractive) {
    while (const std::optional<std::string> text = readWholeForms()) {
      if (!session.accept(*text, {})) break;
    }
    return session.status();
  }
  console.out.text("Relata " RELATA_VERSION ". :help lists the commands.\n", Style::Faint);
  LineEditor editor(console.out,
                    [&](std::string_view prefix) { return session.namesStartingWith(prefix); });
  while (const std::optional<std::string> text = editor.read()) {
    std::stop_source interruption;
    const platform::InterruptHandler handler([&] { interruption.request_stop(); });
    if (!session.accept(*text, interruption.get_token())) break;
  }
  return Status::Clean;
}

}  // namespace relata::cli
