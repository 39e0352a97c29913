#pragma once

#include <filesystem>
#include <string>
#include <string_view>

/// For this folder alone. On Windows, `std::filesystem` takes plain strings to be in a legacy code
/// page, so every path passes through these.
namespace relata::platform {

std::filesystem::path nativePath(std::string_view path);
/// UTF-8, with forward slashes.
std::string textOf(const std::filesystem::path& path);
/// `nativePath` in the form for a system call, which on Windows lifts the limit on its length.
std::filesystem::path systemPath(std::string_view path);

}  // namespace relata::platform
