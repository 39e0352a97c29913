;;; The test forms of miniKanren's usual harnesses. Those of the frameworks are in tests-*.scm.
;;; Each becomes (%test style title actual expected), where a title of #f is none.

(define-syntax %test-by
  (syntax-rules ()
    ((_ compare title actual expected)
     (%test compared title (%compare compare actual expected)))))

(define-syntax %compare
  (syntax-rules ()
    ((_ compare actual expected)
     (let* ((wanted expected) (value actual)) (if (compare value wanted) #t (cons value wanted))))))

;; (test title actual expected)
;; Passes if the two values are equal.
(define-syntax test
  (syntax-rules ()
    ((_) (%run-checks))
    ((_ actual expected) (%test equal #f actual expected))
    ((_ title actual expected) (%test equal title actual expected))))

;; (test-check title actual expected)
;; Passes if the two values are equal.
(define-syntax test-check
  (syntax-rules ()
    ((_ title actual expected) (%test equal title actual expected))
    ((_ title compare actual expected) (%test-by compare title actual expected))))

;; (test-divergence title expression)
;; Passes if the expression does not end.
(define-syntax test-divergence
  (syntax-rules ()
    ((_ title expression) (%test diverges title expression))))

;; (test-disable title actual expected)
;; A test that is skipped.
(define-syntax test-disable
  (syntax-rules ()
    ((_ title . parts) (%test skipped title #f))))

;; For a test of the style `raises`: lets through only what `accepts?` holds of.
(define (%raise-only accepts? thunk)
  (guard (raised ((not (guard (fault (#t #f)) (accepts? raised)))
                  (list 'another 'error: (if (%condition? raised) (%condition-message raised) raised))))
    (thunk)))

;; Whether two values are equal but for numbers that differ by at most `tolerance`.
(define (%within? tolerance left right)
  (cond ((and (number? left) (number? right)) (or (eqv? left right) (<= (abs (- left right)) tolerance)))
        ((and (pair? left) (pair? right))
         (and (%within? tolerance (car left) (car right)) (%within? tolerance (cdr left) (cdr right))))
        ((and (vector? left) (vector? right)) (%within? tolerance (vector->list left) (vector->list right)))
        ((and (box? left) (box? right)) (%within? tolerance (unbox left) (unbox right)))
        ((equal? left right) #t)
        ((ormap (lambda (atom?) (or (atom? left) (atom? right)))
                (list number? symbol? string? char? boolean? null? pair? vector?))
         #f)
        (else (%unsupported "comparing structures within a tolerance"))))

(define (%within tolerance) (lambda (left right) (%within? tolerance left right)))
