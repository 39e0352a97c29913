#include "cli/console.h"

#include <algorithm>

#include "base/printable.h"
#include "base/text.h"
#include "platform/environment.h"
#include "platform/terminal.h"

namespace relata::cli {
namespace {

/// `lastBytes` holds the latest byte lowest.
constexpr bool lastBytesAre(std::uint64_t lastBytes, std::string_view ending) {
  for (; !ending.empty(); ending.remove_suffix(1), lastBytes >>= 8U) {
    if (static_cast<char>(lastBytes) != ending.back()) return false;
  }
  return true;
}

/// Unicode's spaces and the byte order mark, less those that `printable` escapes.
constexpr bool isTrimmedByRunners(char32_t character) {
  constexpr std::u32string_view spaces = U" \t\u00A0\u1680\u180E\u202F\u205F\u3000\uFEFF";
  return (character >= 0x2000 && character <= 0x200B) || spaces.find(character) != spaces.npos;
}

}  // namespace

Output& Output::text(std::string_view lines, Style style) {
  return styled(printableLines(lines), style);
}

Output& Output::field(std::string_view part, Style style) { return styled(printable(part), style); }

Output& Output::verbatim(std::string_view bytes) {
  if (earlier_ != nullptr) earlier_->flush();
  if (!bytes.empty()) std::fwrite(bytes.data(), 1, bytes.size(), stream_);
  return *this;
}

bool Output::flush() { return std::fflush(stream_) == 0 && std::ferror(stream_) == 0; }

bool Output::isTerminal() const { return platform::isTerminal(stream_); }

Output& Output::styled(std::string_view escaped, Style style) {
  constexpr std::string_view codes[] = {"", "1", "2", "1;31", "1;33", "1;32", "1;34"};
  const std::string safe = withoutRunnerCommands(escaped);
  if (!colored_ || style == Style::Plain) return verbatim(safe);
  return verbatim(format("\033[{}m{}\033[0m", codes[static_cast<std::size_t>(style)], safe));
}

/// Escapes the byte that would complete a command, so it needs no look-ahead between writes.
std::string Output::withoutRunnerCommands(std::string_view escaped) {
  std::string safe;
  safe.reserve(escaped.size());
  while (!escaped.empty()) {
    const char32_t character = takeCodePoint(escaped);
    if ((character == ':' && opening_ == Opening::Colon) ||
        (character == '[' &&
         (lastBytesAre(lastBytes_, "##") || lastBytesAre(lastBytes_, "##vso")))) {
      safe += format("\\x{:x};", static_cast<int>(character));
    } else {
      appendUtf8(safe, character);
    }
    lastBytes_ = lastBytes_ << 8U | std::min<char32_t>(character, 0xFF);
    if (character == '\n') {
      opening_ = Opening::Blank;
    } else if (opening_ != Opening::Blank || !isTrimmedByRunners(character)) {
      opening_ = opening_ == Opening::Blank && character == ':' ? Opening::Colon : Opening::Other;
    }
  }
  return safe;
}

void Console::chooseColor(std::string_view when) {
  const bool automatic = when != "never" && platform::environmentValue("NO_COLOR").empty();
  out.setColored(when == "always" || (automatic && out.isTerminal()));
  err.setColored(when == "always" || (automatic && err.isTerminal()));
}

void Console::error(std::string_view message) {
  err.text("relata: ").text("error: ", Style::Red).field(message).text("\n");
}

}  // namespace relata::cli
