;;; The tests of SRFI 64. In a program that skips tests, expects failures or asks for counts, each
;;; goes through a runner. In any other it is a plain test, which more can be said about.

;; (%srfi-check title plain outcome): `plain` is a style and its parts; `outcome` is the same test
;; in the style `compared`.
(define-syntax %srfi-check
  (syntax-rules ()
    ((_ title (style . parts) outcome)
     (%if-runner (%srfi-test compared title (%run-test title (lambda () outcome)))
                 (%srfi-test style title . parts)))))

(define-syntax %srfi-check-by
  (syntax-rules ()
    ((_ compare expected actual) (%srfi-check-by compare #f expected actual))
    ((_ compare title expected actual)
     (%srfi-check title (compared (%compare compare actual expected)) (%compare compare actual expected)))))

;; (test-equal [title] expected actual)
;; Passes if the two values are equal.
(define-syntax test-equal
  (syntax-rules ()
    ((_ expected actual) (test-equal #f expected actual))
    ((_ title expected actual) (%srfi-check title (equal actual expected) (%compare equal? actual expected)))))

;; (test-eq [title] expected actual)
(define-syntax test-eq (syntax-rules () ((_ . parts) (%srfi-check-by eq? . parts))))

;; (test-eqv [title] expected actual)
(define-syntax test-eqv (syntax-rules () ((_ . parts) (%srfi-check-by eqv? . parts))))

;; (test-approximate [title] expected actual tolerance)
(define-syntax test-approximate
  (syntax-rules ()
    ((_ part ... tolerance)
     (%srfi-check-by (lambda (value wanted) (<= (- wanted tolerance) value (+ wanted tolerance))) part ...))))

;; (test-assert [title] actual)
(define-syntax test-assert
  (syntax-rules ()
    ((_ actual) (test-assert #f actual))
    ((_ title actual) (%srfi-check title (true actual) (if actual #t (cons #f 'true))))))

;; (test-error [[title] type] expression)
;; Passes if the expression raises an error. As in Guile, the type is not checked.
(define-syntax test-error
  (syntax-rules ()
    ((_ expression) (test-error #f #t expression))
    ((_ type expression) (test-error #f type expression))
    ((_ title type expression)
     (%srfi-check title (raises expression) (guard (raised (#t #t)) (cons expression 'error))))))

;; (test-begin title) or, in rackunit, (test-begin body ...)
(define-syntax test-begin
  (syntax-rules ()
    ((_) (void))
    ((_ (head . parts) . body) (%test-case #f (head . parts) . body))
    ((_ title . count) (%if-runner (%open-group) (%test-case #f title . count)))))

;; (test-end [title])
(define-syntax test-end
  (syntax-rules ()
    ((_ . title) (%if-runner (%close-group) (void)))))

;; (test-group title body ...)
(define-syntax test-group
  (syntax-rules ()
    ((_ title . body)
     (%if-runner (if (eq? (%plan-test title) 'skip)
                     (%srfi-test compared title (%count-test 'skip))
                     (dynamic-wind %open-group (lambda () (%test-case title . body)) %close-group))
                 (%test-case title . body)))))

;; (test-group-with-cleanup title body ... cleanup)
(define-syntax test-group-with-cleanup
  (syntax-rules ()
    ((_ title body ... cleanup)
     (test-group title (dynamic-wind void (lambda () (let () body ... (void))) (lambda () cleanup))))))
