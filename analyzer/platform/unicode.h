#pragma once

/// The system's Unicode tables, whatever the user's locale; ASCII alone where it has none.
namespace relata::platform {

char32_t upperCaseOf(char32_t character);
char32_t lowerCaseOf(char32_t character);
bool isAlphabetic(char32_t character);
bool isWhiteSpace(char32_t character);
bool isUpperCase(char32_t character);
bool isLowerCase(char32_t character);
/// How many columns of a terminal it fills: 0, 1 or 2.
int columnsFilledBy(char32_t character);

}  // namespace relata::platform
