;;; The checks of the teaching languages and of test-engine. At the top level they wait for the
;;; next (test), or for the end of the program: see expand/modules/test_order.h.

;; What (test) stands for. The checks are put before it.
(define (%run-checks) (void))

;; (check-expect actual expected)
;; Passes if the two values are equal.
(define-syntax check-expect
  (syntax-rules ()
    ((_ actual expected) (%engine-test equal #f actual expected))
    ((_ title actual expected) (%engine-test equal title actual expected))))

;; (check-error expression [message])
;; Passes if the expression raises an error, with that message.
(define-syntax check-error
  (syntax-rules ()
    ((_ expression) (%engine-test raises #f expression))
    ((_ expression message)
     (%engine-test raises #f
       (%raise-only (lambda (raised) (equal? (exn-message raised) message)) (lambda () expression))))))

;; (check-within actual expected tolerance [message])
;; Passes if the values are equal but for numbers that differ by at most the tolerance.
(define-syntax check-within
  (syntax-rules ()
    ((_ actual expected tolerance)
     (%if-rackunit (%test-by (%within tolerance) #f actual expected)
                   (%engine-test compared #f (%compare (%within tolerance) actual expected))))
    ((_ actual expected tolerance message) (%test-by (%within tolerance) message actual expected))))

;; (check-member-of actual choice ...)
(define-syntax check-member-of
  (syntax-rules ()
    ((_ actual choice ...) (%engine-test compared #f (%compare member actual (list choice ...))))))

;; (check-range actual least most)
(define-syntax check-range
  (syntax-rules ()
    ((_ actual least most)
     (%engine-test compared #f
       (%compare (lambda (value range) (<= (car range) value (cadr range))) actual (list least most))))))

;; (check-satisfied actual predicate)
(define-syntax check-satisfied
  (syntax-rules ()
    ((_ actual holds?) (%engine-test equal #f (holds? actual) #t))))

;; (check-random actual expected)
(define-syntax check-random
  (syntax-rules ()
    ((_ actual expected)
     (%engine-test compared #f (begin (%unsupported "`check-random`") (%compare equal? actual expected))))))
