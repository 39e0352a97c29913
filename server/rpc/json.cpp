#include "rpc/json.h"

#include <algorithm>
#include <charconv>
#include <limits>

#include "base/text.h"
#include "rpc/error.h"

namespace relata::rpc {
namespace {

constexpr int messageDepth = 256;
constexpr std::size_t escapeBytes = 6;

enum class Surrogate : std::uint8_t { None, High, Low };

Surrogate surrogateEscapedAt(std::string_view text, std::size_t at) {
  if (at + escapeBytes > text.size() || text[at] != '\\' || text[at + 1] != 'u') {
    return Surrogate::None;
  }
  unsigned unit = 0;
  std::from_chars(text.data() + at + 2, text.data() + at + escapeBytes, unit, 16);
  if (unit < 0xD800 || unit > 0xDFFF) return Surrogate::None;
  return unit < 0xDC00 ? Surrogate::High : Surrogate::Low;
}

/// Replaces the lone surrogates of the string that opens at `at`, and returns where it closes.
std::size_t mendString(std::string& text, std::size_t at) {
  for (++at; at < text.size() && text[at] != '"'; ++at) {
    if (text[at] != '\\') continue;
    const Surrogate half = surrogateEscapedAt(text, at);
    if (half == Surrogate::High && surrogateEscapedAt(text, at + escapeBytes) == Surrogate::Low) {
      at += escapeBytes;
    } else if (half != Surrogate::None) {
      text.replace(at, escapeBytes, "\\ufffd");
    }
    ++at;
  }
  return at;
}

}  // namespace

Field Field::operator[](const char* key) const {
  static const Json absent;
  if (*this && !value_->is_object()) reject("an object");
  const auto found = value_->find(key);
  return {found == value_->end() ? absent : *found, name_ + '.' + key};
}

const std::string& Field::text() const {
  if (!value_->is_string()) reject("a string");
  return value_->get_ref<const std::string&>();
}

bool Field::flag() const {
  if (!value_->is_boolean()) reject("true or false");
  return value_->get<bool>();
}

std::int32_t Field::integer() const {
  using Limits = std::numeric_limits<std::int32_t>;
  if (!value_->is_number_integer() || value_->get<double>() < Limits::min() ||
      value_->get<double>() > Limits::max()) {
    reject("a 32-bit integer");
  }
  return value_->get<std::int32_t>();
}

std::uint32_t Field::count() const {
  const double number = value_->is_number() ? value_->get<double>() : -1;
  const double capped = std::min<double>(number, std::numeric_limits<std::uint32_t>::max());
  if (capped < 0 || capped != static_cast<std::uint32_t>(capped)) {
    reject("a whole number that is not negative");
  }
  return static_cast<std::uint32_t>(capped);
}

std::vector<Field> Field::items() const {
  if (*this && !value_->is_array()) reject("an array");
  std::vector<Field> fields;
  fields.reserve(value_->size());
  for (const Json& item : *value_) {
    fields.emplace_back(item, format("{}[{}]", name_, fields.size()));
  }
  return fields;
}

void Field::reject(std::string_view expected) const {
  throw Error(ErrorCode::InvalidParams, format("{} must be {}", name_, expected));
}

Json parseMessage(std::string text) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char next = text[at];
    if (next == '"') at = mendString(text, at);
    if (next == ']' || next == '}') --depth;
    if ((next == '[' || next == '{') && ++depth > messageDepth) {
      throw Error(ErrorCode::InvalidRequest,
                  format("the message is nested over the limit of {} levels", messageDepth));
    }
  }
  Json message = Json::parse(text, nullptr, false);
  if (message.is_discarded()) {
    throw Error(ErrorCode::ParseError, "the message is not valid JSON in UTF-8");
  }
  return message;
}

std::string printMessage(const Json& message) {
  return message.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace relata::rpc
