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
