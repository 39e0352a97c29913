#include "rpc/framing.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include "base/limits.h"
#include "base/text.h"

namespace relata::rpc {
namespace {

constexpr std::size_t headerBytes = 8192;
constexpr std::string_view lengthField = "content-length:";

/// Where `lowerCase` is in `text`, ignoring case; the size of `text` when it is not.
std::size_t findFolded(std::string_view text, std::string_view lowerCase) {
  const auto found = std::search(text.begin(), text.end(), lowerCase.begin(), lowerCase.end(),
                                 [](char left, char right) {
                                   return std::tolower(static_cast<unsigned char>(left)) == right;
                                 });
  return static_cast<std::size_t>(found - text.begin());
}

std::string_view withoutSpace(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\r") + 1);
}

std::optional<std::size_t> byteCountIn(std::string_view digits) {
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), count);
  if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return count;
}

bool namesOtherCharset(std::string_view field) {
  const auto has = [&](std::string_view word) { return findFolded(field, word) < field.size(); };
  return findFolded(field, "content-type:") == 0 && has("charset") && !has("utf-8") && !has("utf8");
}

struct Header {
  /// Up to and with the blank line; 0 while that has not come.
  std::size_t bytes = 0;
  std::optional<std::size_t> bodyBytes = {};
  bool otherCharset = false;
  std::string_view fault = {};
};

Header parseHeader(std::string_view text) {
  Header header;
  const std::string_view window = text.substr(0, headerBytes);
  bool hasField = false;
  for (std::size_t at = 0, end = 0; (end = window.find('\n', at)) != window.npos; at = end + 1) {
    const std::string_view field = withoutSpace(window.substr(at, end - at));
    if (field.empty()) {
      if (!hasField) continue;
      if (!header.bodyBytes) return {.fault = "it has no Content-Length"};
      header.bytes = end + 1;
      return header;
    }
    hasField = true;
    if (findFolded(field, lengthField) == 0) {
      header.bodyBytes = byteCountIn(withoutSpace(field.substr(lengthField.size())));
      if (!header.bodyBytes) return {.fault = "Content-Length is not a number of bytes"};
    } else if (field.find(':') == field.npos) {
      return {.fault = "a field has no colon"};
    }
    header.otherCharset |= namesOtherCharset(field);
  }
  return text.size() > headerBytes ? Header{.fault = "it is longer than 8 KB"} : Header{};
}

}  // namespace

void FrameReader::feed(std::string_view bytes) {
  buffer_.erase(0, std::exchange(consumed_, 0));
  buffer_.append(bytes);
}

std::optional<FramedMessage> FrameReader::next() {
  const std::size_t skipped = std::min(bytesToSkip_, unread().size());
  consumed_ += skipped;
  bytesToSkip_ -= skipped;
  if (lost_ && !findHeader()) return std::nullopt;
  if (!bodyBytes_) {
    if (std::optional<Error> fault = readHeader()) return FramedMessage{.fault = std::move(fault)};
  }
  if (!bodyBytes_ || unread().size() < *bodyBytes_) return std::nullopt;
  FramedMessage frame{std::string(unread().substr(0, *bodyBytes_))};
  consumed_ += *bodyBytes_;
  bodyBytes_.reset();
  return frame;
}

bool FrameReader::findHeader() {
  const std::string_view text = unread();
  const std::size_t start = findFolded(text, lengthField);
  lost_ = start == text.size();
  // The field's name may be split between two reads.
  consumed_ += lost_ ? text.size() - std::min(text.size(), lengthField.size() - 1) : start;
  return !lost_;
}

std::optional<Error> FrameReader::readHeader() {
  const Header header = parseHeader(unread());
  if (!header.fault.empty()) {
    consumed_ += std::min(unread().find_first_not_of(" \t\r\n"), headerBytes) + 1;
    lost_ = true;
    return Error(ErrorCode::ParseError, format("bad message header: {}", header.fault));
  }
  if (!header.bodyBytes) return std::nullopt;
  consumed_ += header.bytes;
  if (*header.bodyBytes > limits::messageBytes) {
    bytesToSkip_ = *header.bodyBytes;
    return Error(ErrorCode::InvalidRequest,
                 format("the message is over the limit of {} MB", limits::messageBytes >> 20U));
  }
  if (header.otherCharset) {
    bytesToSkip_ = *header.bodyBytes;
    return Error(ErrorCode::ParseError, "bad message header: the charset is not utf-8");
  }
  bodyBytes_ = header.bodyBytes;
  return std::nullopt;
}

std::string framed(std::string_view body) {
  return format("Content-Length: {}\r\n\r\n", body.size()).append(body);
}

}  // namespace relata::rpc
