;;; The test forms of miniKanren's usual harnesses, rackunit, the teaching languages and SRFI 64.
;;; Each becomes (%test style title actual expected), where a title of #f is none.

(define-syntax %test-by
  (syntax-rules ()
    ((_ compare title actual expected)
     (%test compared title
       (let* ((wanted expected) (value actual)) (if (compare value wanted) #t (cons value wanted)))))))

;; (test title actual expected)
;; Passes if the two values are equal.
(define-syntax test
  (syntax-rules ()
    ((_) (void))
    ((_ actual expected) (%test equal #f actual expected))
    ((_ title actual expected) (%test equal title actual expected))))

;; (test-check title actual expected)
;; Passes if the two values are equal.
(define-syntax test-check
  (syntax-rules ()
    ((_ title actual expected) (%test equal title actual expected))))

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

;; (check-expect actual expected)
;; Passes if the two values are equal.
(define-syntax check-expect
  (syntax-rules ()
    ((_ . parts) (test . parts))))

;; (check-error expression)
;; Passes if the expression raises an error.
(define-syntax check-error
  (syntax-rules ()
    ((_ expression . message) (%test raises #f expression))))

;; (check-equal? actual expected [message])
;; Passes if the two values are equal.
(define-syntax check-equal?
  (syntax-rules ()
    ((_ actual expected) (%test equal #f actual expected))
    ((_ actual expected message) (%test equal message actual expected))))

;; (check compare actual expected [message])
;; Passes if the comparison holds.
(define-syntax check
  (syntax-rules ()
    ((_ compare actual expected) (%test-by compare #f actual expected))
    ((_ compare actual expected message) (%test-by compare message actual expected))))

;; (check-eq? actual expected [message])
(define-syntax check-eq?
  (syntax-rules ()
    ((_ . parts) (check eq? . parts))))

;; (check-eqv? actual expected [message])
(define-syntax check-eqv?
  (syntax-rules ()
    ((_ . parts) (check eqv? . parts))))

;; (check-not-equal? actual other [message])
(define-syntax check-not-equal?
  (syntax-rules ()
    ((_ actual other . message) (check-false (equal? actual other) . message))))

;; (check-true actual [message])
(define-syntax check-true
  (syntax-rules ()
    ((_ actual . message) (check-equal? actual #t . message))))

;; (check-false actual [message])
(define-syntax check-false
  (syntax-rules ()
    ((_ actual . message) (check-equal? actual #f . message))))

;; (check-not-false actual [message])
(define-syntax check-not-false
  (syntax-rules ()
    ((_ actual) (%test true #f actual))
    ((_ actual message) (%test true message actual))))

;; (check-pred predicate actual [message])
(define-syntax check-pred
  (syntax-rules ()
    ((_ holds? actual . message) (check-not-false (holds? actual) . message))))

;; (check-match actual pattern)
(define-syntax check-match
  (syntax-rules ()
    ((_ actual pattern) (check-not-false (match actual (pattern #t) (other #f))))))

;; (check-exn predicate thunk [message])
;; Passes if the thunk raises anything; the predicate is not checked.
(define-syntax check-exn
  (syntax-rules ()
    ((_ predicate thunk . message) (%test raises #f (thunk)))))

;; (check-not-exn thunk [message])
(define-syntax check-not-exn
  (syntax-rules ()
    ((_ thunk . message) (check-not-false (begin (thunk) #t) . message))))

;; (test-equal? title actual expected)
;; Passes if the two values are equal.
(define-syntax test-equal?
  (syntax-rules ()
    ((_ title actual expected) (%test equal title actual expected))))

;; (test-eq? title actual expected)
(define-syntax test-eq?
  (syntax-rules ()
    ((_ title actual expected) (check eq? actual expected title))))

;; (test-eqv? title actual expected)
(define-syntax test-eqv?
  (syntax-rules ()
    ((_ title actual expected) (check eqv? actual expected title))))

;; (test-true title actual)
(define-syntax test-true
  (syntax-rules ()
    ((_ title actual) (check-true actual title))))

;; (test-false title actual)
(define-syntax test-false
  (syntax-rules ()
    ((_ title actual) (check-false actual title))))

;; (test-not-false title actual)
(define-syntax test-not-false
  (syntax-rules ()
    ((_ title actual) (check-not-false actual title))))

;; (test-pred title predicate actual)
(define-syntax test-pred
  (syntax-rules ()
    ((_ title holds? actual) (check-pred holds? actual title))))

;; (test-exn title predicate thunk)
(define-syntax test-exn
  (syntax-rules ()
    ((_ title predicate thunk) (%test raises title (thunk)))))

;; (test-case title body ...)
;; Gives its title to the checks in it.
(define-syntax test-case
  (syntax-rules ()
    ((_ title . body) (%test-case title . body))))

;; (test-suite title body ...)
;; Runs its tests where it stands.
(define-syntax test-suite
  (syntax-rules ()
    ((_ title . body) (%test-case title . body))))

;; (define-test-suite name body ...)
(define-syntax define-test-suite
  (syntax-rules ()
    ((_ name . body) (define name (%test-case name . body)))))

;; A suite has already run by the time that it gets here.
(define (run-tests suite . verbosity) (void))

;; (test-begin body ...)
(define-syntax test-begin
  (syntax-rules ()
    ((_ . body) (%test-case #f . body))))

;; (test-end [title])
(define-syntax test-end
  (syntax-rules ()
    ((_ . title) (void))))

;; (test-group title body ...)
(define-syntax test-group
  (syntax-rules ()
    ((_ title . body) (%test-case title . body))))

;; (test-equal [title] expected actual)
;; Passes if the two values are equal.
(define-syntax test-equal
  (syntax-rules ()
    ((_ expected actual) (%test equal #f actual expected))
    ((_ title expected actual) (%test equal title actual expected))))

;; (test-eq [title] expected actual)
(define-syntax test-eq
  (syntax-rules ()
    ((_ title ... expected actual) (check eq? actual expected title ...))))

;; (test-eqv [title] expected actual)
(define-syntax test-eqv
  (syntax-rules ()
    ((_ title ... expected actual) (check eqv? actual expected title ...))))

;; (test-assert [title] actual)
(define-syntax test-assert
  (syntax-rules ()
    ((_ title ... actual) (check-not-false actual title ...))))

;; (test-error [title] [type] expression)
(define-syntax test-error
  (syntax-rules ()
    ((_ other ... expression) (%test raises #f expression))))
