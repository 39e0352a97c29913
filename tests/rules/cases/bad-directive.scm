;; === unknown words
;; relata: ignor unbound-name ; expect: bad-directive "did you mean `ignore`"
;; relata: dialect=fastr ; expect: bad-directive "did you mean `faster`"
(run* (q) (nowhereo q)) ; relata: ignore unbound-nmae ; expect: bad-directive "`unbound-name`", unbound-name
;; --- fixed
;; relata: ignore unbound-name
;; relata: dialect=faster
(run* (q) (nowhereo q)) ; relata: ignore unbound-name

;; === missing words
;; relata: ; expect: bad-directive
;; relata: ignore ; expect: bad-directive "needs a rule"
;; relata: dialect ; expect: bad-directive "needs one name"
;; relata: ignore wrong-arity because I say so ; expect: bad-directive "after `--`"
(run* (q) (== q 1))

;; === what a directive covers
(run* (q) (nowhereo q)) ; relata: ignore unbound-name
(run* (q) (nowhereo q)) ; expect: unbound-name
;; relata: ignore wrong-arity, unbound-name -- both are on purpose
;; Another comment.
(define (r q)
  (fresh ()
    (nowhereo q)
    (== q)))
;; relata: ignore wrong-arity
(run* (q) (elsewhereo q)) ; expect: unbound-name

;; === prose and strings are no directives
;; Relata: a checker. Ask relata: it knows.
(run* (q) (== q "; relata: nonsense"))

;; === types and signatures
;; relata: type ; expect: bad-directive "needs a name"
;; relata: type open = (a ,open ; expect: bad-directive "cannot be read"
;; relata: type two = a b ; expect: bad-directive "put `|` between"
;; relata: type two = a | b ; expect: bad-directive "declared already, on line 3"
;; relata: type symbol = a ; expect: bad-directive "built-in type"
;; relata: type box = (box ,thing) ; expect: bad-directive "there is no type `thing`"
;; relata: type row = (row ,(list-of)) ; expect: bad-directive "needs one type"
;; relata: type quoted = `(a ,any) ; expect: bad-directive "no backquote"
;; relata: type loop = ,loop
;; relata: signature (open two) ; expect: bad-directive "1, not 2"
;; relata: signature open ; expect: bad-directive "one list of types"
;; relata: signature (open)
;; relata: signature (two) ; expect: bad-directive "has a signature already"
(defrel (oneo x) (== x 1))
;; relata: signature (any) ; expect: bad-directive "directly above"
(run* (q) (oneo q))
