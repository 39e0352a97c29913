#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace relata::rpc {

using Json = nlohmann::json;

/// A checked view of part of a message, which must outlive it. Reading it as the wrong type throws
/// an `InvalidParams` error that names it. A null counts as absent.
class Field {
 public:
  Field(const Json& value, std::string name) : value_(&value), name_(std::move(name)) {}

  /// An absent member, and any member of an absent field, is an absent field.
  Field operator[](const char* key) const;
  explicit operator bool() const { return !value_->is_null(); }

  const std::string& text() const;
  bool flag() const;
  /// Within LSP's `integer`.
  std::int32_t integer() const;
  /// Not negative. A larger value than fits is taken as the largest that does.
  std::uint32_t count() const;
  /// None when absent.
  std::vector<Field> items() const;
  const Json& json() const { return *value_; }

  /// Throws the error for a value that is not `expected`.
  [[noreturn]] void reject(std::string_view expected) const;

 private:
  const Json* value_;
  std::string name_;
};

/// Throws `Error` on invalid JSON or UTF-8, and on nesting too deep to copy or print. Half of a
/// surrogate pair, which an editor's buffer can hold, becomes U+FFFD so that columns stay right.
Json parseMessage(std::string text);

/// Never throws: bytes that are not UTF-8, as in a file's name, become U+FFFD.
std::string printMessage(const Json& message);

}  // namespace relata::rpc
