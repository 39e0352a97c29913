;; Forms of Guile, Chicken, MIT Scheme and the SRFIs.

(use-modules (ice-9 match) (srfi srfi-1))

(test "remove is that of SRFI 1" (remove odd? '(1 2 3)) '(2))

(define-macro (unless-zero n . body) `(let ((it ,n)) (if (zero? it) 'zero (begin ,@body))))
(test "define-macro is not hygienic" (unless-zero 2 (* it it)) 4)

(define-syntax er-or
  (er-macro-transformer
   (lambda (form rename compare)
     (if (compare (cadr form) (rename 'else))
         (caddr form)
         `(,(rename 'let) ((,(rename 't) ,(cadr form)))
            (,(rename 'if) ,(rename 't) ,(rename 't) ,(caddr form)))))))
(test "explicit renaming" (let ((t 5) (if list)) (list (er-or #f t) (er-or else 1))) '(5 1))

(define-syntax ir-or
  (ir-macro-transformer
   (lambda (form inject compare) `(let ((t ,(cadr form)) (,(inject 'it) 1)) (if t t ,(caddr form))))))
(test "implicit renaming" (let ((t 5)) (ir-or #f (+ t it))) 6)

(define-syntax sc-or
  (sc-macro-transformer
   (lambda (form environment)
     `(let ((t ,(close-syntax (cadr form) environment)))
        (if t t ,(make-syntactic-closure environment '() (caddr form)))))))
(test "syntactic closures" (let ((t 5)) (sc-or #f t)) 5)

(cond-expand
  ((and r7rs (not some-scheme) (library (scheme base))) (define chosen 'standard))
  (else (define chosen 'other)))
(test "cond-expand" (list chosen (cond-expand (some-scheme 1) (else 2))) '(standard 2))

(test "a list is a pattern"
  (match '(lambda (x y) 1) (('lambda ((? symbol? names) ...) body) (list names body)))
  '((x y) 1))

(test "and-let*" (list (and-let* ((a 1) ((> a 0)) (b (+ a 1))) b) (and-let* ((a #f)) 1)) '(2 #f))
(test "cut" (list ((cut list 1 <> 3 <...>) 2 4) ((cute + (* 2 3) <>) 1)) '((1 2 3 4) 7))
(test "let-optionals" (let-optionals '(1) ((a 0) (b 2)) (list a b)) '(1 2))

(define* (options a #:optional b (c 3) #:key (d 4) e) (list a b c d e))
(test "optional and keyword parameters" (list (options 1) (options 1 2 0 #:e 5)) '((1 #f 3 4 #f) (1 2 0 4 5)))
(test "#!optional" ((lambda (a #!optional b) (list a b)) 1 2) '(1 2))
