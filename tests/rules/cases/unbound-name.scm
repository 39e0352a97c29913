;; === misspelt relations, variables and built-in names
(defrel (firsto items item) (fresh (rest) (== items `(,item . ,rets)))) ; expect: unbound-name "did you mean `rest`"
(define lasto (lambda (items item) (fristo items item))) ; expect: unbound-name "did you mean `firsto`"
(run* (q) (symbloo q)) ; expect: unbound-name "did you mean `symbolo`"
;; --- fixed
(defrel (firsto items item) (fresh (rest) (== items `(,item . ,rest))))
(define lasto (lambda (items item) (firsto items item)))
(run* (q) (symbolo q))

;; === a misspelt form is one fault
(run* (q) (frseh (x y) (== x y) (== q x))) ; expect: unbound-name "did you mean `fresh`"

;; === a symbol without its quote, and a variable left out of fresh
(run* (q) (== q cat)) ; expect: unbound-name "quote it"
(defrel (r items) (fresh (a) (== items `(,a . ,d)))) ; expect: unbound-name "`fresh`"
(define (s items) (fresh (a) (== items (cons a more)) (r more))) ; expect: unbound-name
;; --- fixed
(run* (q) (== q 'cat))
(defrel (r items) (fresh (a d) (== items `(,a . ,d))))
(define (s items) (fresh (a more) (== items (cons a more)) (r more)))

;; === one name in one form is one fault
(define (r items) (fresh (head tail) (== items (cons haed tail)) (symbolo haed))) ; expect: unbound-name
;; --- fixed
(define (r items) (fresh (head tail) (== items (cons head tail)) (symbolo head)))

;; === pasted answers and prose are one fault each
(run* (q) (symbolo q))
((_.0 (sym _.0)) (_.1 (=/= ((_.1 5))))) ; expect: unbound-name
(run* (q) (== q 1))
That was all for today. ; expect: unbound-name

;; === a saved REPL session is no program
> (run* (q) (== q 'tea)) ; expect: syntax-error "transcript"
(tea)
> (run* (q) (nowhereo q))
Exception: variable nowhereo is not bound

;; === a pattern variable without its comma, and a list without its quote
(defrel (r items) (matche (items) (((head . ,tail)) (symbolo head)))) ; expect: unbound-name "in the pattern"
(run* (q) (== q (pea pod))) ; expect: unbound-name "quote the list"
;; --- fixed
(defrel (r items) (matche (items) (((,head . ,tail)) (symbolo head))))
(run* (q) (== q (pea pod)))

;; === a variable outside its scope
(defrel (r q) (conde ((fresh (inner) (== q `(,inner)))) ((== q inner)))) ; expect: unbound-name

;; === inside a macro's template
(define-syntax bothe (syntax-rules () ((_ a b) (fresh () (nowhereo a) b))))
(run* (q) (bothe q succeed)) ; expect: unbound-name "this macro uses `nowhereo`"

;; === a query above its definition
(run* (q) (lateo q)) ; expect: unbound-name "not defined yet"
(define (lateo x) (== x 1))

;; === later definitions that are reached in time
(define (earlyo x) (lateo x))
(define some-goal (fresh (x) (lateo x)))
(defrel (lateo x) (== x 1))
(run* (q) (earlyo q) some-goal)

;; === local relations, data and bundled names
(define (r q)
  (define (innero x) (== x '(nowhereo y)))
  (let loop ((n 2))
    (if (zero? n) (innero q) (loop (- n 1)))))
(run* (q) (appendo '(a) '(b) q))

;; === Scheme that Relata lacks is not the user's fault
(define (save q) (call-with-output-file "answers" (lambda (port) (write q port))))
(run* (q) (== q 1))

;; === each name is reported once, and mended everywhere
(defrel (firsto items item) (fresh (rest) (== items (cons item rest))))
(run* (q) (fristo '(a) q)) ; expect: unbound-name "did you mean `firsto`"
(run* (q) (fristo '(b) q))
;; --- fixed
(defrel (firsto items item) (fresh (rest) (== items (cons item rest))))
(run* (q) (firsto '(a) q))
(run* (q) (firsto '(b) q))

;; === ignoring one use leaves the next
(run* (q) (nowhereo q)) ; relata: ignore unbound-name
(run* (q) (nowhereo q)) ; expect: unbound-name

;; === negation
(run* (q) (noto (== q 'b))) ; expect: unbound-name "cannot negate a goal, but `=/=`"
(run* (q) (!= q 'b)) ; expect: unbound-name "`=/=`"
;; --- fixed
(run* (q) (=/= q 'b))
(run* (q) (=/= q 'b))

;; === many missing relations are one fault
(run* (q) (alphao q) (bravoo q)) ; expect: unbound-name "seems to need another"
(run* (q) (charlieo q) (deltao q) (foxtroto q) (== q initial-state))

;; === names that a neighbour defines
(load "other.scm")
(run* (q) (evalo '(quote a) q)) ; expect: unbound-name "seems to need `interp.scm`"
(run* (q) (evalo start-program q))
;; --- file other.scm
(define other 1)
;; --- file interp.scm
(define start-program '(quote b))
(defrel (evalo expr value) (== expr (list 'quote value)))

;; === answers pasted under several queries are one fault
(run* (q) (symbolo q))
((_.0 (sym _.0))) ; expect: unbound-name "notes or pasted answers"
(run* (q) (== q 'tea))
(tea)
(run* (q) (== q '(1)))
((1))
(run* (q) (== q 1))
That was all.

;; === notes that hold a little code
Today we looked at how a query is written, and at what its answers mean. ; expect: unbound-name "not a program"
(run* (q) (== q cat))
The first goal ties the variable down and the second one has nothing left to do here at all.

;; === what an unknown form holds is not judged
(expect-endless (run* (q) (nevero))) ; expect: unbound-name
(expect-endless (run* (q) (== q 1) (== q 2)))

;; === the missing file may have its own version of a bundled relation
(run* (q) (teacupo q)) ; expect: unbound-name "seems to need `chapter1.scm`"
(run* (q) (membero q))
;; --- file chapter1.scm
(defrel (teacupo t) (== t 'tea))

;; === the file that loads this one assigns the name in a procedure
(define (shorto items) (if (> (length items) *limit*) fail succeed))
;; --- file ask.scm
(load "main.scm")
(define (ask items) (set! *limit* 2) (run* (q) (shorto items)))

;; === a neighbour loads the file that defines the name
(example "one" (run* (q) (== q 1))) ; expect: unbound-name "seems to need `setup.scm`"
;; --- file setup.scm
(load "support/example.scm")
;; --- file support/example.scm
(define-syntax example (syntax-rules () ((_ title query) query)))

;; === a makefile names the file that defines the name
(run* (q) (peto q)) ; expect: unbound-name "seems to need `pets.scm`"
;; --- file Makefile
check: ; scheme lib/pets.scm main.scm
;; --- file lib/pets.scm
(defrel (peto pet) (== pet 'cat))

;; === a script runs this file after one that Relata cannot see
(run* (q) (peto q)) ; expect: unbound-name "seems to need another"
;; --- file run.sh
scheme "$PETS" main.scm

;; === a neighbour that only passes the name to a procedure does not define it
(run* (q) (== q default-pet)) ; expect: unbound-name "quote it"
;; --- file other.scm
(defer default-pet)

;; === a form that Relata lacks may define names where a definition may stand
#lang racket
(match-letrec-values () 1)
(run* (q) (peto q))

;; === but not as an expression
#lang racket
(define (make-pet) (new object%))
(run* (q) (peto q)) ; expect: unbound-name

;; === the body of `time` may define names
#lang racket
(time (define n 1) (run* (q) (== q n)))
