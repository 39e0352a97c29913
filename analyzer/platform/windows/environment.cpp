#include "platform/environment.h"

#include <fcntl.h>
#include <io.h>

#include <cstdio>
#include <cstdlib>

#include "platform/path.h"
#include "platform/windows/win32.h"

// After <windows.h>, which it needs.
#include <shellapi.h>

namespace relata::platform {
namespace {

/// The console outlives this process, and the shell expects its own settings back.
class ConsoleSettings {
 public:
  ConsoleSettings() {
    SetConsoleOutputCP(CP_UTF8);
    for (Stream& stream : streams_) stream.isConsole = GetConsoleMode(stream.handle, &stream.mode);
    for (const Stream& stream : streams_) {
      if (!stream.isConsole) continue;
      SetConsoleMode(stream.handle,
                     stream.mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
  }

  void restore() const {
    for (const Stream& stream : streams_) {
      if (stream.isConsole) SetConsoleMode(stream.handle, stream.mode);
    }
    SetConsoleOutputCP(codePage_);
  }

 private:
  struct Stream {
    HANDLE handle;
    DWORD mode = 0;
    BOOL isConsole = FALSE;
  };

  UINT codePage_ = GetConsoleOutputCP();
  Stream streams_[2] = {{GetStdHandle(STD_OUTPUT_HANDLE)}, {GetStdHandle(STD_ERROR_HANDLE)}};
};

void setUpConsole() {
  static const ConsoleSettings settings;
  std::atexit([] {
    std::fflush(nullptr);
    settings.restore();
  });
  // Handlers added later come first, so this one sees only a Ctrl-C that ends the process.
  SetConsoleCtrlHandler(
      [](DWORD /*event*/) -> BOOL {
        settings.restore();
        return FALSE;
      },
      TRUE);
}

std::string localFolder(const char* name) {
  const std::string local = environmentValue("LOCALAPPDATA");
  return isAbsolute(local) ? joinPath(local, name) : "";
}

}  // namespace

std::vector<std::string> setUpProcess(int /*argc*/, const char* const* /*argv*/) {
  for (std::FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  setUpConsole();
  // `argv` is in the legacy code page, which loses characters.
  int count = 0;
  wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> arguments;
  for (int index = 1; index < count; ++index) arguments.push_back(toUtf8(words[index]));
  LocalFree(words);
  return arguments;
}

std::string environmentValue(const char* name) {
  const wchar_t* value = _wgetenv(toUtf16(name).c_str());
  return value != nullptr ? toUtf8(value) : "";
}

std::string cacheFolder() { return localFolder("relata/cache"); }
std::string stateFolder() { return localFolder("relata/state"); }

}  // namespace relata::platform
