;; Racket's forms for exceptions and escapes.

;; (with-handlers ((predicate handler) ...) body ...)
(define-syntax with-handlers
  (syntax-rules ()
    ((_ ((applies? handler) ...) . body)
     (guard (raised ((applies? raised) (handler raised)) ...) . body))))

;; (let/cc continuation body ...)
(define-syntax let/cc (syntax-rules () ((_ name . body) (call/cc (lambda (name) . body)))))

;; (let/ec escape body ...)
(define-syntax let/ec (syntax-rules () ((_ . form) (let/cc . form))))
