#include "cli/command_line.h"

#include <algorithm>
#include <exception>
#include <new>
#include <system_error>

#include "base/text.h"
#include "base/thread.h"
#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/help.h"
#include "platform/environment.h"

namespace relata::cli {
namespace {

using Words = std::span<const std::string_view>;

bool asksForHelp(std::string_view word) { return word == "--help" || word == "-h"; }

const Command& commandNamed(std::string_view name) {
  const auto found = std::ranges::find(allCommands(), name, &Command::name);
  if (found != allCommands().end()) return *found;
  throw UsageError(format("there is no command `{}`; `relata --help` lists them", name));
}

Status dispatchCommand(const Command& command, Words words, Console& console) {
  if (std::any_of(words.begin(), std::ranges::find(words, "--"), asksForHelp)) {
    console.out.text(helpText(command));
    return Status::Clean;
  }
  ParsedArguments request;
  try {
    request = parseArguments(command, words);
  } catch (const UsageError& refusal) {
    console.error(refusal.what());
    console.err.text(format("Usage: {}\n", command.usage()));
    return Status::Refused;
  }
  console.chooseColor(request.color);
  return command.run(request, console);
}

Status dispatchWords(Words words, Console& console) {
  if (words.empty()) {
    console.err.text(helpText());
    return Status::Refused;
  }
  if (words[0] == "--version" || words[0] == "-V") {
    console.out.text("relata " RELATA_VERSION "\n");
  } else if (asksForHelp(words[0]) || words[0] == "help") {
    console.out.text(words.size() > 1 ? helpText(commandNamed(words[1])) : helpText());
  } else {
    return dispatchCommand(commandNamed(words[0]), words.subspan(1), console);
  }
  return Status::Clean;
}

/// Turns whatever `work` throws into a message and a status.
template <class Work>
Status reportingFailure(Console& console, const Work& work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    console.error("out of memory");
  } catch (const std::exception& error) {
    console.error(error.what());
  }
  return Status::Refused;
}

}  // namespace

int runCommandLine(int argc, const char* const* argv) {
  const std::vector<std::string> arguments = platform::setUpProcess(argc, argv);
  const std::vector<std::string_view> words(arguments.begin(), arguments.end());
  Console console;
  const Status status = reportingFailure(console, [&] {
    Status result = Status::Refused;
    {
      const Thread deepStack([&] {
        result = reportingFailure(console, [&] { return dispatchWords(words, console); });
      });
    }
    if (!console.out.flush()) throw UsageError("cannot write to standard output");
    return result;
  });
  return static_cast<int>(status);
}

}  // namespace relata::cli
