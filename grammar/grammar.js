/**
 * Scheme and Racket text, as data.
 *
 * Two properties hold, and the analyzer relies on both:
 *
 * - Every text parses. Closers and quoted data are optional, and each kind of unfinished token has
 *   a node of its own, so tree-sitter's error recovery, which can take quadratic time, never runs.
 * - Every token is valid in every state, and the lexer looks fewer than 16 bytes past a token's
 *   end. So a parse can start at the end of any token and find the same tokens.
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

const SPACE = String.raw` \t-\r\u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff`;
const DELIMITER = SPACE + String.raw`()\[\]{}";'\x60,`;

const PLAIN = new RegExp(String.raw`[^${DELIMITER}|\\]`);
const ESCAPED = choice(/\\x[0-9a-fA-F]{1,6};/, /\\[^\n]/, /\\\n/, /\|[^|]*\|/);
const NAME_PART = choice(PLAIN, ESCAPED);
const NAME_START = choice(new RegExp(String.raw`[^${DELIMITER}|\\#]`), ESCAPED, "#%");
const UNKNOWN_START = new RegExp(String.raw`[^${DELIMITER}|\\&\d]`);

const STRING_START = seq('"', repeat(choice(/[^"\\]/, /\\[^\n]/, /\\\n/)));
const STRING_TAG = /#([rp]x#?)?/;

// Numbers in other bases are rational only: past 300 states, the generator turns off the C
// compiler's optimizer for the lexer.
const MAGNITUDE = /\d+\/\d+|(\d+\.?\d*|\.\d+)([eEdDfFsSlL][+-]?\d+)?/;
const SIGNED = choice(seq(/[+-]/, MAGNITUDE), /[+-](inf|nan)\.[0f]/);
const REAL = choice(MAGNITUDE, SIGNED);
const DECIMAL = choice(
  REAL,
  seq(REAL, "@", REAL),
  seq(optional(REAL), choice(SIGNED, /[+-]/), "i"),
);

/** @param {RuleOrLiteral} radix @param {RuleOrLiteral} digits */
const inRadix = (radix, digits) =>
  seq(choice(radix, seq(radix, /#[eEiI]/), seq(/#[eEiI]/, radix)), digits);

/** @param {GrammarSymbols<string>} $ @param {RuleOrLiteral} opener */
const bracketed = ($, opener) =>
  prec.right(seq(opener, repeat($._item), optional(choice(")", "]", "}"))));

/** @param {GrammarSymbols<string>} $ @param {RuleOrLiteral} prefix */
const prefixed = ($, prefix) => prec.right(seq(prefix, repeat($._ignored), optional($._datum)));

module.exports = grammar({
  name: "relata",

  // Comments are ordinary items: the parser moves trailing extras once for each list that it ends.
  extras: () => [new RegExp(`[${SPACE}]`)],

  externals: ($) => [$.block_comment, $.unclosed_comment, $.here_string, $.unclosed_here_string],

  inline: ($) => [$._item, $._ignored, $._datum],

  rules: {
    program: ($) => repeat(choice($._item, alias(choice(")", "]", "}"), $.stray_closer))),

    _item: ($) => choice($._datum, $._ignored),

    _ignored: ($) =>
      choice(
        $.comment,
        $.block_comment,
        $.unclosed_comment,
        $.datum_comment,
        $.shebang,
        $.language,
        $.directive,
      ),

    _datum: ($) =>
      choice(
        $.list,
        $.vector,
        $.tagged_list,
        $.quote,
        $.quasiquote,
        $.unquote,
        $.unquote_splicing,
        $.syntax_quote,
        $.tagged_datum,
        $.dot,
        $.boolean,
        $.number,
        $.character,
        $.string,
        $.here_string,
        $.tagged_string,
        $.keyword,
        $.symbol,
        $.special,
        $.unclosed_string,
        $.unclosed_here_string,
        $.unclosed_symbol,
        $.unknown,
      ),

    list: ($) => bracketed($, choice("(", "[", "{")),
    vector: ($) => bracketed($, choice("#(", "#[")),
    // Byte vectors, sized vectors, hash tables, prefab structures and Chez Scheme's gensyms.
    tagged_list: ($) => bracketed($, $.list_tag),
    list_tag: () => /#(\d+|\d*(v?u8|vf[lx])|f[lx]\d*|hash(eqv?|alw)?|s)[(\[]|#\{/,

    quote: ($) => prefixed($, "'"),
    quasiquote: ($) => prefixed($, "`"),
    unquote: ($) => prefixed($, ","),
    unquote_splicing: ($) => prefixed($, ",@"),
    syntax_quote: ($) => prefixed($, choice("#'", "#`", "#,", "#,@")),
    // Boxes and graph labels.
    tagged_datum: ($) => prefixed($, $.datum_tag),
    datum_tag: () => /#&|#\d+=/,
    datum_comment: ($) => prefixed($, "#;"),

    // Of two tokens that match the same text, the one defined first wins.
    comment: () => /;[^\r\n]*/,
    shebang: () => /#![ \/][^\r\n]*/,
    language: () => /#lang[ \t][^\r\n;#(\[]*|#reader\(lib "[^\r\n]*|#!racket[a-z\/]*/,
    directive: () => /#!(r[67]rs|chezscheme|(no-)?fold-case)|#c[is]/,

    dot: () => ".",
    boolean: () => /#([tTfF]|[tT]rue|[fF]alse|TRUE|FALSE)/,
    number: () =>
      token(
        choice(
          DECIMAL,
          inRadix(/#[dD]/, REAL),
          seq(/#[eEiI]/, REAL),
          inRadix(/#[bB]/, /[+-]?[01]+([\/.][01]+)?/),
          inRadix(/#[oO]/, /[+-]?[0-7]+([\/.][0-7]+)?/),
          inRadix(/#[xX]/, /[+-]?[0-9a-fA-F]+([\/.][0-9a-fA-F]+)?/),
        ),
      ),
    character: () => token(seq("#\\", choice(/[a-zA-Z0-9]+/, /[^\n]/, "\n"))),
    string: () => token(seq(STRING_START, '"')),
    // Byte strings and regular expressions.
    tagged_string: () => token(seq(STRING_TAG, STRING_START, '"')),
    keyword: () => token(seq("#:", repeat(NAME_PART))),
    // `#s` and `#u` are how The Reasoned Schemer spells `succeed` and `fail`.
    symbol: () => token(choice(seq(NAME_START, repeat(NAME_PART)), /#[su]/)),
    // `#!eof` and its kin, references to graph labels, and Chez Scheme's `#3%car`.
    special: () => token(choice(seq(choice("#!", /#[23]%/), repeat1(PLAIN)), /#\d+#/)),

    unclosed_string: () => token(seq(optional(STRING_TAG), STRING_START, optional("\\"))),
    unclosed_symbol: () =>
      token(
        seq(optional(seq(choice(NAME_START, "#:"), repeat(NAME_PART))), choice(/\|[^|]*/, "\\")),
      ),
    unknown: () => token(choice(/#\d*/, seq("#", UNKNOWN_START, repeat(PLAIN)))),
  },
});
