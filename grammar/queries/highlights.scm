; Where patterns overlap, the later one wins. `@parameter` is the name that Neovim 0.7 knows.

(symbol) @variable
(list . (symbol) @function.call)

["(" ")" "[" "]" "{" "}" "#(" "#[" (list_tag)] @punctuation.bracket
["'" "`" "," ",@" "#'" "#`" "#," "#,@" (datum_tag)] @punctuation.special
(dot) @punctuation.delimiter

(boolean) @boolean
(number) @number
(character) @character
[(string) (here_string) (tagged_string) (unclosed_string) (unclosed_here_string)] @string
(keyword) @property
(special) @constant.builtin
[(language) (directive) (shebang)] @keyword.directive

(list . (symbol) @keyword
  (#any-of? @keyword
    "defrel" "defmatche" "define-relation" "fresh" "exist" "conde" "conda" "condu" "condi" "all"
    "alli" "conj" "disj" "project" "matche" "lambdae" "run" "run*"
    "define" "define-syntax" "define-syntax-rule" "define-values" "syntax-rules" "lambda" "λ" "let"
    "let*" "letrec" "letrec*" "let-values" "let-syntax" "letrec-syntax" "begin" "set!" "if" "cond"
    "else" "case" "when" "unless" "and" "or" "do" "match" "pmatch" "quote" "quasiquote"
    "load" "include" "require" "provide" "import" "export" "library" "module" "module+"))

(list . (symbol) @function.builtin
  (#any-of? @function.builtin "==" "≡" "=/=" "symbolo" "numbero" "stringo" "absento" "onceo"))

((symbol) @constant.builtin
  (#any-of? @constant.builtin "succeed" "fail" "#s" "#u"))

(list . (symbol) @_form . (list (symbol)+ @variable.parameter @parameter)
  (#any-of? @_form
    "fresh" "exist" "project" "run*" "lambda" "λ" "define" "defrel" "defmatche" "define-relation"))

(list . (symbol) @_form . (_) . (list (symbol)+ @variable.parameter @parameter)
  (#eq? @_form "run"))

(list . (symbol) @_form . (list . (symbol) @function)
  (#any-of? @_form "define" "defrel" "defmatche" "define-relation"))

(list . (symbol) @_form . (symbol) @function . (list . (symbol) @_value)
  (#eq? @_form "define")
  (#any-of? @_value "lambda" "λ" "lambdae"))

; A query cannot match at any depth, so quoted data is marked down to two lists.
(quote [
  (symbol) @constant
  (list [(symbol) @constant (list (symbol) @constant)])])
(quasiquote [
  (symbol) @constant
  (list [(symbol) @constant (list (symbol) @constant)])])

[(comment) (block_comment) (unclosed_comment)] @comment
((datum_comment) @comment (#set! "priority" 105))
