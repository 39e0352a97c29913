#include "syntax/encoding.h"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "syntax/characters.h"

namespace relata {
namespace {

constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";
constexpr char32_t byteOrderMark = 0xFEFF;

/// The characters of bytes 0x80 to 0x9F. The five that the code page leaves out stand for
/// themselves, as they do on Windows, so that every byte survives a round trip.
constexpr std::u32string_view windows1252 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
static_assert(windows1252.size() == 32);

bool isValidUtf8(std::string_view bytes) {
  while (!bytes.empty()) {
    if (static_cast<unsigned char>(bytes.front()) < 0x80) {
      bytes.remove_prefix(1);
    } else if (!takeValidCodePoint(bytes)) {
      return false;
    }
  }
  return true;
}

bool isBigEndian(Encoding encoding) {
  return encoding == Encoding::Utf16Be || encoding == Encoding::Utf16BeBare;
}

bool hasUtf16Mark(Encoding encoding) {
  return encoding == Encoding::Utf16Le || encoding == Encoding::Utf16Be;
}

/// Source is mostly ASCII, so in UTF-16 without a mark one byte of most pairs is zero.
std::optional<Encoding> detectUtf16(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return Encoding::Utf16Le;
  if (bytes.starts_with("\xFE\xFF")) return Encoding::Utf16Be;
  const std::string_view sample = bytes.substr(0, 4096);
  std::size_t zeros[2] = {};
  for (std::size_t at = 0; at < sample.size(); ++at) zeros[at % 2] += sample[at] == '\0';
  const bool bigEndian = zeros[0] > zeros[1];
  if (zeros[bigEndian ? 0 : 1] <= sample.size() / 8) return std::nullopt;
  return bigEndian ? Encoding::Utf16BeBare : Encoding::Utf16LeBare;
}

std::optional<std::string> decodeUtf16(std::string_view bytes, Encoding encoding) {
  if (bytes.size() % 2 != 0) return std::nullopt;
  const std::size_t high = isBigEndian(encoding) ? 0 : 1;
  const auto unitAt = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + high]) * 0x100U +
           static_cast<unsigned char>(bytes[at + 1 - high]);
  };
  std::string text;
  for (std::size_t at = hasUtf16Mark(encoding) ? 2 : 0; at < bytes.size(); at += 2) {
    std::optional<char32_t> codePoint = unitAt(at);
    if (!isScalarValue(*codePoint)) {
      at += 2;
      codePoint = at < bytes.size() ? joinSurrogates(*codePoint, unitAt(at)) : std::nullopt;
    }
    if (!codePoint) return std::nullopt;
    appendUtf8(text, *codePoint);
  }
  return text;
}

std::string encodeUtf16(std::string_view text, Encoding encoding) {
  std::string bytes;
  const auto appendUnit = [&](char32_t unit) {
    bytes += static_cast<char>(isBigEndian(encoding) ? unit >> 8U : unit);
    bytes += static_cast<char>(isBigEndian(encoding) ? unit : unit >> 8U);
  };
  if (hasUtf16Mark(encoding)) appendUnit(byteOrderMark);
  while (!text.empty()) {
    const char32_t codePoint = takeCodePoint(text);
    if (codePoint < 0x10000) {
      appendUnit(codePoint);
    } else {
      appendUnit(0xD800 + ((codePoint - 0x10000) >> 10U));
      appendUnit(0xDC00 + (codePoint & 0x3FFU));
    }
  }
  return bytes;
}

std::string decodeWindows1252(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) {
    const char32_t code = static_cast<unsigned char>(byte);
    appendUtf8(text, code >= 0x80 && code < 0xA0 ? windows1252[code - 0x80] : code);
  }
  return text;
}

std::optional<std::string> encodeWindows1252(std::string_view text) {
  std::string bytes;
  while (!text.empty()) {
    const char32_t codePoint = takeCodePoint(text);
    if (codePoint < 0x80 || (codePoint >= 0xA0 && codePoint <= 0xFF)) {
      bytes += static_cast<char>(codePoint);
    } else if (const std::size_t at = windows1252.find(codePoint); at != windows1252.npos) {
      bytes += static_cast<char>(0x80 + at);
    } else {
      return std::nullopt;
    }
  }
  return bytes;
}

/// Text has no NUL, and few other control characters.
bool looksBinary(std::string_view text) {
  const auto controls = std::count_if(text.begin(), text.end(), [](char byte) {
    return static_cast<unsigned char>(byte) < ' ' && (byte < '\t' || byte > '\r') && byte != '\x1B';
  });
  return text.find('\0') != std::string_view::npos ||
         static_cast<std::size_t>(controls) > 4 + text.size() / 32;
}

FileRead refusal(std::string error) { return {nullptr, std::move(error)}; }

FileRead accepted(std::string path, std::string text, Encoding encoding) {
  if (looksBinary(text)) return refusal("it is a binary file, not source text");
  return {std::make_shared<const SourceFile>(std::move(path), std::move(text), encoding)};
}

}  // namespace

std::string_view refusalOfWxme(std::string_view bytes) {
  const bool isWxme =
      bytes.starts_with(R"(#reader(lib"read.ss""wxme")WXME)") || bytes.starts_with("WXME01");
  return isWxme
             ? "it is in DrRacket's own format, not text; in DrRacket, choose File > Save Other > "
               "Save Definitions As Text"
             : "";
}

FileRead decodeSource(std::string path, std::string bytes) {
  if (const std::string_view cause = refusalOfWxme(bytes); !cause.empty())
    return refusal(std::string(cause));
  if (bytes.size() > limits::fileBytes) {
    return refusal(format("it is larger than the limit of {} MiB", limits::fileBytes >> 20U));
  }
  if (const std::optional<Encoding> encoding = detectUtf16(bytes)) {
    std::optional<std::string> text = decodeUtf16(bytes, *encoding);
    if (text) return accepted(std::move(path), std::move(*text), *encoding);
    return refusal(hasUtf16Mark(*encoding) ? "it is marked as UTF-16, but is not valid UTF-16"
                                           : "it is a binary file, not source text");
  }
  const bool marked = bytes.starts_with(utf8Mark);
  if (isValidUtf8(bytes)) {
    if (marked) bytes.erase(0, utf8Mark.size());
    return accepted(std::move(path), std::move(bytes), marked ? Encoding::Utf8Bom : Encoding::Utf8);
  }
  if (marked) return refusal("it is marked as UTF-8, but is not valid UTF-8");
  return accepted(std::move(path), decodeWindows1252(bytes), Encoding::Windows1252);
}

std::optional<std::string> encodeSource(std::string_view text, Encoding encoding) {
  if (encoding == Encoding::Utf8) return std::string(text);
  if (encoding == Encoding::Utf8Bom) return std::string(utf8Mark).append(text);
  if (encoding == Encoding::Windows1252) return encodeWindows1252(text);
  return encodeUtf16(text, encoding);
}

}  // namespace relata
