#include "cli/display_width.h"

#include "base/text.h"
#include "platform/unicode.h"

namespace relata::cli {

std::size_t displayWidth(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty())
    width += static_cast<std::size_t>(platform::columnsFilledBy(takeCodePoint(text)));
  return width;
}

}  // namespace relata::cli
