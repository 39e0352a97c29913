// The two tokens that no regular expression matches: nested block comments and here strings.
// The scanner keeps no state between tokens.

#include "tree_sitter/parser.h"

enum { BLOCK_COMMENT, UNCLOSED_COMMENT, HERE_STRING, UNCLOSED_HERE_STRING };

// Only this much of a here string's terminator is compared, along with its length.
enum { TERMINATOR_CAPACITY = 128 };

typedef struct {
  int32_t start[TERMINATOR_CAPACITY];
  uint32_t length;
} Line;

// Must agree with SPACE in grammar.js.
static bool is_space(int32_t c) {
  if (c < 0x80) return c == ' ' || (c >= '\t' && c <= '\r');
  return c == 0x85 || c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 ||
         c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000 || c == 0xFEFF;
}

static bool take(TSLexer *lexer, int32_t expected) {
  if (lexer->lookahead != expected) return false;
  lexer->advance(lexer, false);
  return true;
}

// Starts after `#|`.
static TSSymbol scan_block_comment(TSLexer *lexer) {
  uint32_t depth = 1;
  while (depth > 0) {
    if (lexer->eof(lexer)) return UNCLOSED_COMMENT;
    if (take(lexer, '|')) {
      depth -= take(lexer, '#');
    } else if (take(lexer, '#')) {
      depth += take(lexer, '|');
    } else {
      lexer->advance(lexer, false);
    }
  }
  return BLOCK_COMMENT;
}

static void scan_line(TSLexer *lexer, Line *line) {
  line->length = 0;
  while (!lexer->eof(lexer) && lexer->lookahead != '\n' && lexer->lookahead != '\r') {
    if (line->length < TERMINATOR_CAPACITY) line->start[line->length] = lexer->lookahead;
    line->length++;
    lexer->advance(lexer, false);
  }
}

static bool same_line(const Line *left, const Line *right) {
  if (left->length != right->length) return false;
  for (uint32_t at = 0; at < left->length && at < TERMINATOR_CAPACITY; at++) {
    if (left->start[at] != right->start[at]) return false;
  }
  return true;
}

// Starts after `#<<`. The rest of that line is the terminator, which ends the string on a line of
// its own.
static TSSymbol scan_here_string(TSLexer *lexer) {
  Line terminator;
  Line line;
  scan_line(lexer, &terminator);
  while (!lexer->eof(lexer)) {
    take(lexer, '\r');
    take(lexer, '\n');
    scan_line(lexer, &line);
    if (same_line(&line, &terminator)) return HERE_STRING;
  }
  return UNCLOSED_HERE_STRING;
}

bool tree_sitter_relata_external_scanner_scan(void *state, TSLexer *lexer, const bool *valid) {
  while (is_space(lexer->lookahead)) lexer->advance(lexer, true);
  if (!take(lexer, '#')) return false;
  if (take(lexer, '|')) {
    lexer->result_symbol = scan_block_comment(lexer);
    return true;
  }
  if (!take(lexer, '<')) return false;
  if (!take(lexer, '<')) return false;
  lexer->result_symbol = scan_here_string(lexer);
  return true;
}

void *tree_sitter_relata_external_scanner_create(void) { return NULL; }
void tree_sitter_relata_external_scanner_destroy(void *state) {}
unsigned tree_sitter_relata_external_scanner_serialize(void *state, char *buffer) { return 0; }
void tree_sitter_relata_external_scanner_deserialize(void *state, const char *buffer,
                                                     unsigned length) {}
