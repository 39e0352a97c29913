;;; Derived forms of R6RS.

;; (define-enumeration name (symbol ...) constructor)
(define-syntax define-enumeration
  (syntax-rules ()
    ((_ name (symbol ...) constructor)
     (begin
       (define make (enum-set-constructor (make-enumeration '(symbol ...))))
       (define-syntax name (syntax-rules () ((_ member) (car (enum-set->list (make '(member)))))))
       (define-syntax constructor (syntax-rules () ((_ . members) (make 'members))))))))
