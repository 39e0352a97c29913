(program) @local.scope

((list . (symbol) @_form) @local.scope
  (#any-of? @_form
    "define" "defrel" "defmatche" "define-relation" "lambda" "λ" "fresh" "exist" "run" "run*"
    "let" "let*" "letrec" "letrec*"))

; The name that a definition gives belongs to the scope around it.
(list . (symbol) @_form . [(symbol) @local.definition (list . (symbol) @local.definition)]
  (#any-of? @_form "define" "defrel" "defmatche" "define-relation")
  (#set! "definition.scope" "parent"))

(list . (symbol) @_form . (list . (symbol) (symbol) @local.definition.parameter)
  (#any-of? @_form "define" "defrel" "defmatche" "define-relation"))

(list . (symbol) @_form
  . [(symbol) @local.definition.parameter (list (symbol) @local.definition.parameter)]
  (#any-of? @_form "lambda" "λ" "fresh" "exist" "run*"))

(list . (symbol) @_form . (_)
  . [(symbol) @local.definition.parameter (list (symbol) @local.definition.parameter)]
  (#eq? @_form "run"))

(list . (symbol) @_form . (list (list . (symbol) @local.definition.var))
  (#any-of? @_form "let" "let*" "letrec" "letrec*"))

(list . (symbol) @_form . (symbol) @local.definition.function
  . (list (list . (symbol) @local.definition.var))
  (#eq? @_form "let"))

(symbol) @local.reference
