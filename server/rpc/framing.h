#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "rpc/error.h"

namespace relata::rpc {

/// One message's body, or why it was refused.
struct FramedMessage {
  std::string body = {};
  std::optional<Error> fault = {};
};

/// Cuts a stream of bytes into messages by their `Content-Length` headers. After a bad header it
/// resumes at the next `Content-Length`. It never holds the body of a message over the limit.
class FrameReader {
 public:
  void feed(std::string_view bytes);
  /// Nothing until more bytes have been fed.
  std::optional<FramedMessage> next();

 private:
  std::string_view unread() const { return std::string_view(buffer_).substr(consumed_); }
  bool findHeader();
  std::optional<Error> readHeader();

  std::string buffer_;
  std::size_t consumed_ = 0;
  /// Set once a header has been read.
  std::optional<std::size_t> bodyBytes_;
  std::size_t bytesToSkip_ = 0;
  bool lost_ = false;
};

/// `body` with its header.
std::string framed(std::string_view body);

}  // namespace relata::rpc
