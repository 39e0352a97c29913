#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/file_system.h"
#include "base/source.h"

namespace relata {

/// Turns a file's bytes into text: UTF-8 or UTF-16 with or without a byte-order mark, and failing
/// those Windows-1252. Refuses what is binary or over `limits::fileBytes`, quoting none of it.
FileRead decodeSource(std::string path, std::string bytes);

/// Why Relata cannot read `bytes`, if they are in the format that DrRacket saves a file in when it
/// holds a picture or a comment box; else empty. It completes "cannot read PATH: ...".
std::string_view refusalOfWxme(std::string_view bytes);

/// The bytes that store `text`, which is UTF-8: the exact inverse of `decodeSource`.
/// Absent when the encoding lacks one of the characters.
std::optional<std::string> encodeSource(std::string_view text, Encoding encoding);

}  // namespace relata
