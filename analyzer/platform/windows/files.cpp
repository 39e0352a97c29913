#include "platform/files.h"

#include <algorithm>
#include <filesystem>
#include <mutex>
#include <random>
#include <set>
#include <utility>

#include "platform/native_path.h"
#include "platform/path.h"
#include "platform/read_to_end.h"
#include "platform/windows/win32.h"

namespace relata::platform {
namespace {

/// Others may go on reading, writing and replacing the file meanwhile, as on other systems.
Handle openFile(const std::string& path, DWORD access, DWORD disposition,
                DWORD flags = FILE_ATTRIBUTE_NORMAL, SECURITY_ATTRIBUTES* security = nullptr) {
  return Handle(CreateFileW(systemPath(path).c_str(), access,
                            FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, security,
                            disposition, flags, nullptr));
}

bool meansAbsent(int error) {
  return error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND ||
         error == ERROR_INVALID_NAME || error == ERROR_BAD_PATHNAME || error == ERROR_DIRECTORY;
}

std::string readHandle(HANDLE file, std::size_t expectedBytes, std::size_t mostBytes,
                       std::error_code& error) {
  return readToEnd(expectedBytes, mostBytes, [&](char* into, std::size_t room) -> std::size_t {
    DWORD count = 0;
    const auto wanted = static_cast<DWORD>(std::min<std::size_t>(room, 1U << 20U));
    if (ReadFile(file, into, wanted, &count, nullptr) == 0 && GetLastError() != ERROR_BROKEN_PIPE) {
      error = lastError();
    }
    return count;
  });
}

std::string randomNameIn(const std::string& folder, const std::string& prefix) {
  std::random_device random;
  return joinPath(folder, prefix + std::to_string(random()) + std::to_string(random()));
}

/// A new file with the access rights and attributes of `model`, if that exists.
Handle createLike(const std::string& path, const std::filesystem::path& model) {
  DWORD size = 0;
  GetFileSecurityW(model.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  std::vector<char> rights(size);
  const bool hasRights = size > 0 && GetFileSecurityW(model.c_str(), DACL_SECURITY_INFORMATION,
                                                      rights.data(), size, &size) != 0;
  SECURITY_ATTRIBUTES security{sizeof(SECURITY_ATTRIBUTES), rights.data(), FALSE};
  constexpr DWORD kept = FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_ENCRYPTED |
                         FILE_ATTRIBUTE_NOT_CONTENT_INDEXED;
  const DWORD attributes = GetFileAttributesW(model.c_str());
  return openFile(path, GENERIC_WRITE, CREATE_NEW,
                  attributes == INVALID_FILE_ATTRIBUTES ? 0 : attributes & kept,
                  hasRights ? &security : nullptr);
}

/// Virus scanners and indexers hold a new file for a moment, and it cannot be renamed meanwhile.
std::error_code renameOver(const std::string& from, const std::string& to) {
  for (int triesLeft = 10;; --triesLeft) {
    if (MoveFileExW(systemPath(from).c_str(), systemPath(to).c_str(),
                    MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0) {
      return {};
    }
    const std::error_code error = lastError();
    const bool isHeld =
        error.value() == ERROR_SHARING_VIOLATION || error.value() == ERROR_ACCESS_DENIED;
    if (!isHeld || triesLeft == 0) return error;
    Sleep(50);
  }
}

}  // namespace

FileStatus statusOf(const std::string& path) {
  if (path.find('\0') != std::string::npos) return {};
  const Handle file =
      openFile(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
  if (!file) {
    const std::error_code error = lastError();
    return {.error = meansAbsent(error.value()) ? std::error_code() : error};
  }
  BY_HANDLE_FILE_INFORMATION about{};
  if (GetFileType(file.get()) != FILE_TYPE_DISK ||
      GetFileInformationByHandle(file.get(), &about) == 0) {
    return {.kind = FileKind::Other};
  }
  const auto joined = [](DWORD high, DWORD low) {
    return static_cast<std::int64_t>(std::uint64_t{high} << 32U | low);
  };
  const std::int64_t size = joined(about.nFileSizeHigh, about.nFileSizeLow);
  const bool isFolder = (about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
  FileStatus found{.kind = isFolder ? FileKind::Folder : FileKind::Regular,
                   .size = static_cast<std::uint64_t>(size)};
  FILETIME now{};
  GetSystemTimeAsFileTime(&now);
  constexpr std::int64_t coarsestClockTicks = 30'000'000;
  FILE_BASIC_INFO times{};
  if (GetFileInformationByHandleEx(file.get(), FileBasicInfo, &times, sizeof times) != 0 &&
      joined(now.dwHighDateTime, now.dwLowDateTime) >
          std::max(times.ChangeTime.QuadPart, times.LastWriteTime.QuadPart) + coarsestClockTicks) {
    found.stamp = {joined(about.nFileIndexHigh, about.nFileIndexLow), size,
                   times.LastWriteTime.QuadPart, times.ChangeTime.QuadPart};
  }
  return found;
}

std::string readFile(const std::string& path, std::size_t mostBytes, std::error_code& error) {
  const Handle file = openFile(path, GENERIC_READ, OPEN_EXISTING);
  LARGE_INTEGER size{};
  if (file && GetFileType(file.get()) != FILE_TYPE_DISK) {
    error = std::make_error_code(std::errc::not_supported);
  } else if (!file || GetFileSizeEx(file.get(), &size) == 0) {
    error = lastError();
  } else {
    return readHandle(file.get(), static_cast<std::size_t>(size.QuadPart), mostBytes, error);
  }
  return {};
}

std::string readStandardInput(std::size_t mostBytes, std::error_code& error) {
  return readHandle(GetStdHandle(STD_INPUT_HANDLE), 0, mostBytes, error);
}

std::error_code writeFile(const std::string& path, std::string_view bytes) {
  const Handle file = openFile(path, GENERIC_WRITE, CREATE_ALWAYS);
  return file && writeAll(file.get(), bytes) ? std::error_code() : lastError();
}

std::error_code replaceFile(const std::string& path, std::string_view bytes) {
  const std::string target = resolvedPath(path);
  const bool isNew = statusOf(target).kind == FileKind::Absent;
  std::error_code error;
  if (isNew) std::filesystem::create_directories(systemPath(folderOf(target)), error);
  if (error) return error;
  // A rename needs no right to write the file itself.
  if (!isNew && !openFile(target, GENERIC_WRITE, OPEN_EXISTING)) return lastError();

  const std::string temporary = randomNameIn(folderOf(target), ".relata-");
  {
    const Handle file = createLike(temporary, systemPath(target));
    if (!file) return lastError();
    if (!writeAll(file.get(), bytes) || (!isNew && FlushFileBuffers(file.get()) == 0)) {
      error = lastError();
    }
  }
  if (!error) error = renameOver(temporary, target);
  if (error) DeleteFileW(systemPath(temporary).c_str());
  return error;
}

namespace {

/// While it lives, Ctrl-C and the closing of the console remove a folder.
class RemovalAtCtrlC {
 public:
  explicit RemovalAtCtrlC(std::string folder) : folder_(std::move(folder)) {
    [[maybe_unused]] static const BOOL isHandled = SetConsoleCtrlHandler(removeAll, TRUE);
    const std::scoped_lock lock(all().mutex);
    all().folders.insert(folder_);
  }
  ~RemovalAtCtrlC() {
    const std::scoped_lock lock(all().mutex);
    all().folders.erase(folder_);
  }
  RemovalAtCtrlC(const RemovalAtCtrlC&) = delete;
  RemovalAtCtrlC& operator=(const RemovalAtCtrlC&) = delete;

 private:
  struct Registry {
    std::mutex mutex;
    std::set<std::string> folders;
  };

  /// Never destroyed, since the handler runs on a thread of its own.
  static Registry& all() {
    static Registry* const registry = new Registry();
    return *registry;
  }

  static BOOL WINAPI removeAll(DWORD /*event*/) {
    const std::scoped_lock lock(all().mutex);
    std::error_code ignored;
    for (const std::string& folder : all().folders)
      std::filesystem::remove_all(systemPath(folder), ignored);
    return FALSE;
  }

  std::string folder_;
};

}  // namespace

TemporaryFolder::TemporaryFolder()
    : path_(randomNameIn(textOf(std::filesystem::temp_directory_path()), "relata-")) {
  if (CreateDirectoryW(systemPath(path_).c_str(), nullptr) == 0) {
    throw std::system_error(lastError(), "cannot make a temporary folder");
  }
  path_ = resolvedPath(path_);
  guard_ = std::make_shared<RemovalAtCtrlC>(path_);
}

}  // namespace relata::platform
