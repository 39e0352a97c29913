#include "platform/process.h"

#include <algorithm>
#include <bit>

#include "platform/native_path.h"
#include "platform/program_search.h"
#include "platform/windows/win32.h"

namespace relata::platform {
namespace {

void require(bool succeeded, const std::string& program) {
  if (succeeded) return;
  const std::error_code error = lastError();
  throw std::system_error(error, "cannot start " + program);
}

/// As the C runtime splits a command line: backslashes count double only before a quote.
std::wstring quotedArgument(const std::wstring& word) {
  std::wstring quoted = L"\"";
  std::size_t backslashes = 0;
  for (const wchar_t unit : word) {
    if (unit == L'"') quoted.append(backslashes + 1, L'\\');
    backslashes = unit == L'\\' ? backslashes + 1 : 0;
    quoted += unit;
  }
  return quoted.append(backslashes, L'\\') + L'"';
}

/// Starts it suspended, with no handle of this process but its three standard `streams`.
PROCESS_INFORMATION launchSuspended(const std::string& program,
                                    const std::vector<std::string>& command,
                                    const std::string& folder, HANDLE (&streams)[3]) {
  const std::wstring executable = nativePath(program).make_preferred().native();
  std::wstring line = quotedArgument(executable);
  for (std::size_t index = 1; index < command.size(); ++index) {
    line += L' ' + quotedArgument(toUtf16(command[index]));
  }
  SIZE_T size = 0;
  InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
  std::vector<char> attributes(size);
  STARTUPINFOEXW startup{};
  startup.StartupInfo.cb = sizeof startup;
  startup.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
  startup.StartupInfo.hStdInput = streams[0];
  startup.StartupInfo.hStdOutput = streams[1];
  startup.StartupInfo.hStdError = streams[2];
  startup.lpAttributeList = std::bit_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(attributes.data());
  require(InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &size) != 0, program);
  const std::unique_ptr<_PROC_THREAD_ATTRIBUTE_LIST, decltype(&DeleteProcThreadAttributeList)>
      owner(startup.lpAttributeList, DeleteProcThreadAttributeList);
  require(UpdateProcThreadAttribute(startup.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                    streams, sizeof streams, nullptr, nullptr) != 0,
          program);
  const std::wstring start = nativePath(absolutePath(folder)).make_preferred().native();
  PROCESS_INFORMATION child{};
  require(CreateProcessW(executable.c_str(), line.data(), nullptr, nullptr, TRUE,
                         CREATE_SUSPENDED | CREATE_NO_WINDOW | EXTENDED_STARTUPINFO_PRESENT,
                         nullptr, start.c_str(), &startup.StartupInfo, &child) != 0,
          program);
  return child;
}

std::string takeAvailable(const Handle& pipe) {
  DWORD count = 0;
  if (PeekNamedPipe(pipe.get(), nullptr, 0, nullptr, &count, nullptr) == 0 || count == 0) return {};
  std::string bytes(count, '\0');
  bytes.resize(ReadFile(pipe.get(), bytes.data(), count, &count, nullptr) != 0 ? count : 0);
  return bytes;
}

}  // namespace

/// The job holds the child and its descendants, and kills them when its handle closes. The system
/// closes it however this process ends.
struct ChildProcess::Handles {
  Handle job{CreateJobObjectW(nullptr, nullptr)};
  Handle child;
  Handle out;
  Handle err;
};

ChildProcess::ChildProcess(const std::vector<std::string>& command, const std::string& folder,
                           const std::string& inputFile)
    : handles_(std::make_unique<Handles>()) {
  const std::optional<std::string> program = findProgram(command.at(0));
  if (!program) {
    throw std::system_error(std::make_error_code(std::errc::no_such_file_or_directory), command[0]);
  }
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  require(SetInformationJobObject(handles_->job.get(), JobObjectExtendedLimitInformation, &limits,
                                  sizeof limits) != 0,
          *program);

  SECURITY_ATTRIBUTES inheritable{sizeof(SECURITY_ATTRIBUTES), nullptr, TRUE};
  const auto pipeTo = [&](Handle& ownEnd) {
    HANDLE reading = nullptr;
    HANDLE writing = nullptr;
    require(CreatePipe(&reading, &writing, &inheritable, 1U << 20U) != 0, *program);
    ownEnd = Handle(reading);
    return Handle(writing);
  };
  const Handle out = pipeTo(handles_->out);
  const Handle err = pipeTo(handles_->err);
  const Handle input(CreateFileW(systemPath(inputFile.empty() ? "NUL" : inputFile).c_str(),
                                 GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, &inheritable,
                                 OPEN_EXISTING, 0, nullptr));
  require(static_cast<bool>(input), *program);

  HANDLE streams[] = {input.get(), out.get(), err.get()};
  const PROCESS_INFORMATION child = launchSuspended(*program, command, folder, streams);
  handles_->child = Handle(child.hProcess);
  const Handle thread(child.hThread);
  if (AssignProcessToJobObject(handles_->job.get(), child.hProcess) == 0) {
    const std::error_code error = lastError();
    TerminateProcess(child.hProcess, 1);
    throw std::system_error(error, "cannot start " + *program);
  }
  ResumeThread(thread.get());
}

ChildProcess::~ChildProcess() {
  // Its folder cannot be removed until it is gone.
  TerminateJobObject(handles_->job.get(), 1);
  WaitForSingleObject(handles_->child.get(), 5'000);
}

ChildOutput ChildProcess::read(std::chrono::milliseconds patience) {
  using std::chrono::milliseconds;
  // Such pipes cannot be waited for.
  const auto nextLook = std::clamp(patience, milliseconds(0), milliseconds(5));
  const bool ended = WaitForSingleObject(handles_->child.get(),
                                         static_cast<DWORD>(nextLook.count())) == WAIT_OBJECT_0;
  if (ended) TerminateJobObject(handles_->job.get(), 1);
  ChildOutput output{takeAvailable(handles_->out), takeAvailable(handles_->err)};
  if (DWORD status = 0; ended && output.out.empty() && output.err.empty()) {
    GetExitCodeProcess(handles_->child.get(), &status);
    output.status = static_cast<int>(status);
  }
  return output;
}

/// Only an `.exe`: a batch file would pass its arguments through the shell.
std::optional<std::string> findProgram(const std::string& program) {
  return searchForProgram(program, ';', [](std::string path) -> std::optional<std::string> {
    if (!path.ends_with(".exe") && !path.ends_with(".EXE")) path += ".exe";
    if (statusOf(path).kind == FileKind::Regular) return path;
    return std::nullopt;
  });
}

bool processExists(std::int32_t id) {
  const Handle process(OpenProcess(SYNCHRONIZE, FALSE, static_cast<DWORD>(id)));
  if (!process) return GetLastError() != ERROR_INVALID_PARAMETER;
  return WaitForSingleObject(process.get(), 0) == WAIT_TIMEOUT;
}

}  // namespace relata::platform
