#include "expand/modules/locate.h"

#include <algorithm>

#include "expand/modules/document_cache.h"
#include "platform/path.h"

namespace relata::expand {

Located locate(const FileSystem& files, const std::string& home,
               std::span<const std::string> folders, std::span<const std::string> names,
               std::vector<std::string>& consulted) {
  const std::size_t firstTried = consulted.size();
  std::string refusal;
  for (const std::string& folder : folders) {
    for (const std::string& name : names) {
      const std::string path = pathIn(folder, name);
      // Windows would sign in there with the user's credentials.
      if (const std::string host = platform::hostOf(path);
          !host.empty() && host != platform::hostOf(home)) {
        refusal = "it is on another computer";
        continue;
      }
      const std::span tried = std::span(consulted).subspan(firstTried);
      if (std::ranges::find(tried, path) != tried.end()) continue;
      consulted.push_back(path);
      const FileRead read = files.read(path);
      if (read.absent) continue;
      if (!read.file) return {.document = nullptr, .error = read.error};
      // Diagnostics quote what they are about, so other files must never be read as code.
      std::string identity = files.identityOf(path);
      if (!hasSourceExtension(identity)) {
        return {.document = nullptr, .error = "it is not named as a Scheme or Racket file"};
      }
      return {cachedDocument(read.file), std::move(identity)};
    }
  }
  return {.document = nullptr, .error = refusal};
}

std::vector<std::string> fileNamesLoadedAs(std::string_view path) {
  std::vector<std::string> names = {std::string(path)};
  if (!hasSourceExtension(path)) {
    for (const char* extension : {".scm", ".ss"}) names.push_back(names[0] + extension);
  }
  return names;
}

std::string folderOf(const std::string& path) {
  const std::string folder = platform::folderOf(path);
  return folder.empty() ? "." : folder;
}

std::string fileNameOf(const std::string& path) { return platform::fileNameOf(path); }

std::string pathIn(const std::string& folder, std::string_view path) {
  return platform::normalPath(platform::joinPath(folder, path));
}

}  // namespace relata::expand
