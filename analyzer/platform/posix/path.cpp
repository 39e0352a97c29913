#include "platform/path.h"

#include "platform/native_path.h"

namespace relata::platform {

std::filesystem::path nativePath(std::string_view path) { return path; }
std::filesystem::path systemPath(std::string_view path) { return path; }
std::string textOf(const std::filesystem::path& path) { return path.native(); }

bool pathsIgnoreCase() {
#ifdef __APPLE__
  return true;
#else
  return false;
#endif
}

std::string hostOf(std::string_view /*path*/) { return {}; }

std::string uriPartOf(std::string_view path) { return "//" + std::string(path); }

std::string pathOfUriPart(std::string_view host, std::string_view path) {
  return host.empty() ? normalPath(path) : "";
}

std::string_view impossibleFolder() { return "/dev/null/"; }

}  // namespace relata::platform
