;; === variables, constants and lengths
;; relata: type tree = (leaf ,number)
;;                   | (node ,tree ,tree) -- a reason
;; relata: signature (tree (list-of number))
(defrel (leaveso t out)
  (conde
    ((fresh (x) (== t `(leaf ,x)) (== out x))) ; expect: type-mismatch "`x` has the type `number`, but `(list-of number)` belongs here"
    ((== t 'empty) (== out '())) ; expect: type-mismatch "`empty` does not fit the type `tree`"
    ((stringo t) (== out '())) ; expect: type-mismatch
    ((fresh (l) (== t `(node ,l)) (leaveso l out))))) ; expect: type-mismatch "which has `(node ,tree ,tree)`"

;; === queries and expected answers, but no test of failure
;; relata: type nat = z | (s ,nat)
;; relata: signature (nat nat)
(defrel (sameo a b) (== a b))
(run* (q) (sameo '(s (s 0)) q)) ; expect: type-mismatch "`0` does not fit the type `nat`"
(test "one" (run* (q) (sameo '(s z) q)) '((s "z"))) ; expect: type-mismatch
(test "none" (run* (q) (sameo 'tea 'cup)) '())
(test "fresh" (run* (q) (fresh (n) (sameo `(s ,n) q))) '((s _.0)))

;; === types from another file
(load "nat.scm")
(defrel (twoo n) (nato n) (== n '(s two))) ; expect: type-mismatch "`two`"
;; --- file nat.scm
;; relata: type nat = z | (s ,nat)
;; relata: signature (nat)
(defrel (nato n) succeed)

;; === types that include each other, or overlap where a pattern narrows them
;; relata: type literal = ,number | #t | #f
;; relata: type expr = ,literal | ,symbol | (lambda (,symbol) ,expr) | (,expr . ,(list-of expr))
;; relata: type value = ,literal | (lambda (,symbol) ,expr) | (error ,string)
;; relata: signature (expr value)
(defrel (evalo e v)
  (conde
    ((numbero e) (== v e))
    ((literalo e) (== v #t))
    ((fresh (x b) (== e `(lambda (,x) ,b)) (== v e)))
    ((fresh (f rest) (== e `(,f . ,rest)) (evalo f v)))))
;; relata: signature (literal)
(defrel (literalo e) (conde ((numbero e)) ((== e #t)) ((== e #f))))
(run 1 (q) (evalo '((lambda (x) x) 1 lambda) q))
