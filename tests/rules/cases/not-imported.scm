;; === forms and relations, each once
(load "mk.scm")
(run* (q) (condi ((== q 1)) ((== q 2)))) ; expect: not-imported "`condi`"
(run* (q) (caro '(a b) q)) ; expect: not-imported "`mk.scm` does not define `caro`"
(run* (q) (caro '(b) q) (condi ((== q 'b))))
(run* (q) (conda ((== q 1)))) ; expect: not-imported "trs2-impl.scm"
(run* (q) (poso q)) ; expect: not-imported "arithmetic"
;; --- file mk.scm
(define (== a b) (lambda (s) (unify a b s)))
(define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (lambda (s) (bind* s g ...)))))
(define-syntax conde (syntax-rules () ((_ (g ...) ...) (lambda (s) (mplus* (bind* s g ...) ...)))))
(define-syntax run* (syntax-rules () ((_ (q) g ...) (take #f (fresh (q) g ...)))))
(define succeed (== 1 1))
(define fail (== 1 2))

;; === the book's spellings
(load "mk.scm")
(run* (q) (conde ((== q 1) #s) (#u))) ; expect: not-imported "how the book prints `succeed`"
;; --- fixed
(load "mk.scm")
(run* (q) (conde ((== q 1) succeed) (fail)))
;; --- file mk.scm
(define (== a b) (lambda (s) (unify a b s)))
(define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (lambda (s) (bind* s g ...)))))
(define-syntax conde (syntax-rules () ((_ (g ...) ...) (lambda (s) (mplus* (bind* s g ...) ...)))))
(define-syntax run* (syntax-rules () ((_ (q) g ...) (take #f (fresh (q) g ...)))))
(define succeed (== 1 1))
(define fail (== 1 2))

;; === variables that its run does not take
(load "mk.scm")
(run* (x y) (== x y)) ; expect: not-imported "takes one variable"
(run* q (== q 1)) ; expect: not-imported "add them"
;; --- file mk.scm
(define (== a b) (lambda (s) (unify a b s)))
(define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (lambda (s) (bind* s g ...)))))
(define-syntax conde (syntax-rules () ((_ (g ...) ...) (lambda (s) (mplus* (bind* s g ...) ...)))))
(define-syntax run* (syntax-rules () ((_ (q) g ...) (take #f (fresh (q) g ...)))))
(define succeed (== 1 1))
(define fail (== 1 2))

;; === names that another file or this one defines
(load "mk.scm")
(load "lists.scm")
(define (nullo x) (== x '()))
(run* (q) (caro '(()) q) (nullo q) (== q (append '() '())))
;; --- file lists.scm
(define (caro p a) (fresh (d) (== p (cons a d))))
;; --- file mk.scm
(define (== a b) (lambda (s) (unify a b s)))
(define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (lambda (s) (bind* s g ...)))))
(define-syntax conde (syntax-rules () ((_ (g ...) ...) (lambda (s) (mplus* (bind* s g ...) ...)))))
(define-syntax run* (syntax-rules () ((_ (q) g ...) (take #f (fresh (q) g ...)))))
(define succeed (== 1 1))
(define fail (== 1 2))

;; === an import that may bring them
(load "mk.scm")
(load "absent.scm") ; expect: missing-import
(run* (q) (caro '(a b) q))
;; --- file mk.scm
(define (== a b) (lambda (s) (unify a b s)))
(define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (lambda (s) (bind* s g ...)))))
(define-syntax conde (syntax-rules () ((_ (g ...) ...) (lambda (s) (mplus* (bind* s g ...) ...)))))
(define-syntax run* (syntax-rules () ((_ (q) g ...) (take #f (fresh (q) g ...)))))
(define succeed (== 1 1))
(define fail (== 1 2))

;; === no miniKanren of its own
(run* (x y) (condi ((caro x y) #s)))

;; === a definition that is replaced before it can be called
(load "mk.scm")
(define (heado items head) (caro items head))
(define (heado items head) (fresh (rest) (== items (cons head rest))))
(run* (q) (heado '(cat) q))
;; --- file mk.scm
(define (== a b) (lambda (s) (unify a b s)))
(define-syntax fresh (syntax-rules () ((_ (x ...) g ...) (lambda (s) (bind* s g ...)))))
(define-syntax conde (syntax-rules () ((_ (g ...) ...) (lambda (s) (mplus* (bind* s g ...) ...)))))
(define-syntax run* (syntax-rules () ((_ (q) g ...) (take #f (fresh (q) g ...)))))
