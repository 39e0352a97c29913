#include "syntax/encoding.h"

#include <gmock/gmock.h>

#include "base/limits.h"

namespace relata {
namespace {

using namespace std::string_literals;

TEST(Decoding, ReadsEachEncodingAndWritesItBack) {
  const std::vector<std::tuple<std::string, Encoding, std::string>> cases = {
      {"", Encoding::Utf8, ""},
      {"(λ)\r\n\f", Encoding::Utf8, "(λ)\r\n\f"},
      {"\xEF\xBB\xBF(λ)", Encoding::Utf8Bom, "(λ)"},
      {"\xFF\xFE(\0\x3D\xD8\x00\xDE"s, Encoding::Utf16Le, "(😀"},
      {"\xFE\xFF\0(\xD8\x3D\xDE\x00"s, Encoding::Utf16Be, "(😀"},
      {"(\0\xBB\x03)\0"s, Encoding::Utf16LeBare, "(λ)"},
      {"\0(\x03\xBB\0)"s, Encoding::Utf16BeBare, "(λ)"},
      {"caf\xE9 \x80\x81\x9F", Encoding::Windows1252, "café €\u0081Ÿ"},
      {"\xC0\xAF", Encoding::Windows1252, "À¯"},
      {"\xED\xA0\x80", Encoding::Windows1252, "í\u00A0€"},
  };
  for (const auto& [bytes, encoding, text] : cases) {
    const FileRead read = decodeSource("a.scm", bytes);
    ASSERT_NE(read.file, nullptr) << text;
    EXPECT_EQ(read.file->text(), text);
    EXPECT_EQ(read.file->encoding(), encoding) << text;
    EXPECT_EQ(encodeSource(text, encoding), bytes) << text;
  }
}

TEST(Decoding, RefusesWhatIsNotText) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"\177ELF\2\1\1\0\0\0\0\0\0\0\0\0secret"s, "it is a binary file, not source text"},
      {"a secret and then one NUL\0"s, "it is a binary file, not source text"},
      {"\1\2\3\4\5\6\7secret", "it is a binary file, not source text"},
      {"\xFF\xFE(\0)"s, "it is marked as UTF-16, but is not valid UTF-16"},
      {"\xFF\xFE\x3D\xD8", "it is marked as UTF-16, but is not valid UTF-16"},
      {"\xEF\xBB\xBFsecret\xE9", "it is marked as UTF-8, but is not valid UTF-8"},
      {std::string(limits::fileBytes + 1, ' '), "it is larger than the limit of 32 MiB"},
  };
  for (const auto& [bytes, error] : cases) {
    const FileRead read = decodeSource("a.scm", bytes);
    EXPECT_EQ(read.file, nullptr);
    EXPECT_EQ(read.error, error);
  }
}

TEST(Decoding, WillNotWriteACharacterThatTheEncodingLacks) {
  EXPECT_EQ(encodeSource("λ", Encoding::Windows1252), std::nullopt);
}

}  // namespace
}  // namespace relata
