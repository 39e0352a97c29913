#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "base/diagnostic.h"
#include "lsp/connection/bundled_files.h"
#include "lsp/connection/capabilities.h"
#include "lsp/connection/uri.h"
#include "rpc/endpoint.h"
#include "workspace/inspection/rich_text.h"

namespace relata::lsp {

using rpc::Field;
using rpc::Json;

enum class MessageType : std::uint8_t { Error = 1, Warning, Info };

/// The editor at the other end, and the conversions to and from its terms. Columns and URIs go no
/// further in than here. Thread-safe once `can` is set.
class Client {
 public:
  Client(rpc::Endpoint& connection, std::string cacheFolder)
      : endpoint(connection), bundledFiles(std::move(cacheFolder)) {}

  /// A position past the end of its line or of the text is taken as that end.
  std::uint32_t offsetIn(const SourceFile& file, const Field& position) const;
  Span spanIn(const SourceFile& file, const Field& range) const;

  std::uint32_t columnsIn(std::string_view text) const;
  Json position(const SourceFile& file, std::uint32_t offset) const;
  Json range(const Span& span) const;
  /// Null for a span in no file that the editor could open.
  Json location(const Span& span);
  /// Sets `object.location`, if there is one.
  void addLocation(Json& object, const Span& span);
  Json textEdit(const TextEdit& edit) const;

  /// `text` is plain, whatever the editor makes of messages.
  void show(MessageType type, std::string_view text);
  void log(std::string_view text);

  rpc::Endpoint& endpoint;
  Capabilities can;
  Uris uris;
  BundledFiles bundledFiles;
};

Json markup(const workspace::RichText& text, bool asMarkdown);

/// Some editors make links of `[text](target)` in a message or an error, and offer no escape.
std::string withoutLinks(std::string_view message);

}  // namespace relata::lsp
