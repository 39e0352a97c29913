;; Procedural macros and eval. The expected values are those of Chez Scheme.

(define-syntax swap!
  (lambda (use)
    (syntax-case use ()
      ((_ a b) (and (identifier? #'a) (identifier? #'b)) #'(let ((tmp a)) (set! a b) (set! b tmp))))))
(test "a template's names capture nothing" (let ((tmp 1) (let 2)) (swap! tmp let) (list tmp let)) '(2 1))

(define-syntax kind-of
  (lambda (use)
    (syntax-case use (else)
      ((_ else) #''keyword)
      ((_ x) (identifier? #'x) #''name)
      ((_ #(x ...)) #`(list 'vector #,(length #'(x ...))))
      ((_ (x ... . y)) #''(y x ...))
      ((_ x) (number? (syntax->datum #'x)) (* 2 (syntax->datum #'x))))))
(test "literals, fenders and patterns"
  (list (kind-of else) (let ((else 1)) (kind-of else)) (kind-of #(a b)) (kind-of (1 2 . 3)))
  '(keyword name (vector 2) (3 1 2)))

(define-syntax if-it
  (lambda (use)
    (syntax-case use ()
      ((k question yes no)
       (with-syntax ((it (datum->syntax #'k 'it))) #'(let ((it question)) (if it yes no)))))))
(define-syntax or-zero (syntax-rules () ((_ e) (if-it e it 0))))
(test "capture on purpose" (list (if-it 5 (+ it 1) 0) (let ((it 7)) (or-zero (+ it 1)))) '(6 8))

(define-syntax parallel-set!
  (lambda (use)
    (syntax-case use ()
      ((_ (name value) ...)
       (with-syntax (((t ...) (generate-temporaries #'(name ...))))
         #'(let ((t value) ...) (set! name t) ...))))))
(test "temporaries" (let ((a 1) (b 2)) (parallel-set! (a b) (b a)) (list a b)) '(2 1))

(define (joined model . parts)
  (datum->syntax model (string->symbol (apply string-append (map as-text parts)))))
(define (as-text part) (if (string? part) part (symbol->string (syntax->datum part))))
(define-syntax define-getters
  (lambda (use)
    (syntax-case use ()
      ((_ type field ...)
       #`(begin
           #,@(map (lambda (field index)
                     #`(define (#,(joined #'type #'type "-" field) row) (list-ref row #,index)))
                   #'(field ...) (iota (length #'(field ...)))))))))
(define-getters pet name age)
(test "helpers at the top level, and computed definitions" (pet-age '(rex 3)) 3)
(test "the same in a body" (let () (define-getters v x y) (v-x '(1 2))) 1)

(define-syntax same-names
  (lambda (use)
    (syntax-case use ()
      ((_ a) #`(list #,(bound-identifier=? #'a #'car) #,(free-identifier=? #'a #'car)
                     #,(bound-identifier=? #'car (with-syntax ((b 1)) #'car)))))))
(test "comparing names" (list (same-names car) (let ((car 1)) (same-names car))) '((#f #t #t) (#f #f #t)))

(define cell (list 1))
(define-syntax head (identifier-syntax (_ (car cell)) ((set! _ value) (set! cell (list value)))))
(define-syntax adder (identifier-syntax +))
(test "identifier macros" (begin (set! head 4) (list head (adder head 1) (apply adder '(1 2)))) '(4 5 3))

(define-syntax counter
  (let ((count 0)) (lambda (use) (set! count (+ count 1)) count)))
(test "a transformer keeps its state" (abs (- (counter) (counter))) 1)

(define verbose #f)
(set! verbose #t)
(meta define (twice n) (* 2 n))
(define-syntax setting (lambda (use) (if verbose (twice 21) 0)))
(test "what ran before a macro" (setting) 42)

(define-syntax define-constant-macro
  (lambda (use)
    (syntax-case use ()
      ((_ name value)
       #'(define-syntax name
           (lambda (inner) (syntax-case inner () ((_ x (... ...)) #'(list value x (... ...))))))))))
(define-constant-macro with-one 1)
(test "a macro that defines a macro" (with-one 2 3) '(1 2 3))

(define-syntax computed-rules (let () (syntax-rules () ((_ (a b) ...) '((b a) ...)))))
(test "syntax-rules as an expression" (computed-rules (1 2) (3 4)) '((2 1) (4 3)))

(let-syntax ((define-both (syntax-rules () ((_ a b) (begin (define a 1) (define b 2))))))
  (define-both one two))
(test "let-syntax splices" (list one two) '(1 2))

(define-syntax place (identifier-syntax 'outside))
(define-syntax where (syntax-rules () ((_) place)))
(test "fluid-let-syntax"
  (list (fluid-let-syntax ((place (identifier-syntax 'inside))) (where)) (where))
  '(inside outside))

(test "syntax objects at run time"
  (syntax-case #'(a (b c)) () ((x (y ...)) (syntax->datum #'(y ... x))))
  '(b c a))

(test "eval" (eval `(let loop ((n ,(+ 2 3))) (if (zero? n) '() (cons n (loop (- n 1)))))) '(5 4 3 2 1))
(test "eval sees the top level and its macros" (eval '(with-one (pet-name '(rex)))) '(1 rex))
(test "eval finds built-in names that the program does not use" (eval '(fold-left - 0 '(1 2))) -3)
(for-each (lambda (name n) (eval `(define (,name x) (+ x ,n)))) '(add-two add-ten) '(2 10))
(test "eval defines" (add-two (add-ten (* 1 1))) 13)
(test "eval assigns" (begin (eval '(set! one 11)) one) 11)
(test "a mistake under eval is an error" (guard (e (#t 'caught)) (eval '(if))) 'caught)

(test "several operands of an unquote" `(0 (unquote 1 2) (unquote-splicing '(3) '(4))) '(0 1 2 3 4))
(test "a bytevector in code" (eval (syntax->datum #`(quote (#vu8(1) (unsyntax 2 3))))) '(#vu8(1) 2 3))

(test "top-level-syntax" (syntax->datum ((top-level-syntax 'or-zero) #'(or-zero 1))) '(if-it 1 it 0))
