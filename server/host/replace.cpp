#include "host/replace.h"

#include <optional>

#include "host/disk.h"
#include "platform/files.h"
#include "syntax/encoding.h"

namespace relata::host {

std::string replaceFile(const SourceFile& before, std::string_view text) {
  const std::optional<std::string> bytes = encodeSource(text, before.encoding());
  if (!bytes) return "the new text has a character that the file's encoding lacks";

  const BytesRead stored = readBytes(before.path());
  if (!stored.error.empty()) return stored.error;
  // The system never refuses root.
  if (platform::isReadOnly(before.path())) return "it is read-only";
  if (stored.bytes != encodeSource(before.text(), before.encoding())) {
    return "it has changed since it was read";
  }
  const std::error_code error = platform::replaceFile(before.path(), *bytes);
  return error ? platform::describeError(error) : "";
}

}  // namespace relata::host
