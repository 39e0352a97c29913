;;; The checks and suites of rackunit.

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

;; (check-not-eq? actual other [message])
(define-syntax check-not-eq?
  (syntax-rules ()
    ((_ actual other . message) (check-false (eq? actual other) . message))))

;; (check-not-eqv? actual other [message])
(define-syntax check-not-eqv?
  (syntax-rules ()
    ((_ actual other . message) (check-false (eqv? actual other) . message))))

;; (check-= actual expected tolerance [message])
;; Passes if the two numbers differ by at most the tolerance.
(define-syntax check-=
  (syntax-rules ()
    ((_ actual expected tolerance . message)
     (check (lambda (value wanted) (<= (abs (- value wanted)) tolerance)) actual expected . message))))

;; (check-regexp-match pattern text [message])
(define-syntax check-regexp-match
  (syntax-rules ()
    ((_ pattern text . message) (check-true (%regexp-finds? (%regexp-literal pattern) text) . message))))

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

;; (check-match actual pattern [condition])
(define-syntax check-match
  (syntax-rules ()
    ((_ actual pattern) (check-match actual pattern #t))
    ((_ actual pattern condition) (check-not-false (match actual (pattern condition) (other #f))))))

;; (check-exn predicate thunk [message])
;; Passes if the thunk raises what the predicate, or the regular expression, accepts.
(define-syntax check-exn
  (syntax-rules ()
    ((_ wanted thunk) (check-exn wanted thunk #f))
    ((_ wanted thunk message)
     (%test raises message (%raise-only (%exception-test (%regexp-literal wanted)) thunk)))))

(define (%exception-test wanted)
  (if (procedure? wanted)
      wanted
      (lambda (raised) (and (exn:fail? raised) (%regexp-finds? wanted (exn-message raised))))))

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
    ((_ title predicate thunk) (check-exn predicate thunk title))))

;; (test-not-exn title thunk)
(define-syntax test-not-exn
  (syntax-rules ()
    ((_ title thunk) (check-not-exn thunk title))))

;; (test-= title actual expected tolerance)
(define-syntax test-=
  (syntax-rules ()
    ((_ title actual expected tolerance) (check-= actual expected tolerance title))))

;; (test-within title actual expected tolerance)
(define-syntax test-within
  (syntax-rules ()
    ((_ title actual expected tolerance) (check-within actual expected tolerance title))))

;; (test-case title body ...)
;; Gives its title to the checks in it.
(define-syntax test-case
  (syntax-rules ()
    ((_ title . body) (%test-case title . body))))

;; A suite holds a thunk that runs its tests.
(define %suite (%record-type 'test-suite #f))
(define (%make-suite before after tests) (%make-record %suite (lambda () (dynamic-wind before tests after))))
(define (test-suite? value) (%record? value %suite))

;; The parts of a suite are run for their effect, and may give other suites or lists of them.
(define (%run-suite part)
  (cond ((test-suite? part) ((%record-ref part %suite 0)))
        ((list? part) (for-each %run-suite part))))

;; (test-suite title [#:before thunk] [#:after thunk] test ...)
;; Its tests wait for run-tests.
(define-syntax test-suite
  (syntax-rules ()
    ((_ title . parts) (%test-suite title void void . parts))))

(define-syntax %test-suite
  (syntax-rules ()
    ((_ title before after #:before thunk . parts) (%test-suite title thunk after . parts))
    ((_ title before after #:after thunk . parts) (%test-suite title before thunk . parts))
    ((_ title before after part ...)
     (%make-suite before after (lambda () (%test-case title (%run-suite part) ...))))))

;; (define-test-suite name test ...)
(define-syntax define-test-suite
  (syntax-rules ()
    ((_ name . parts) (define name (test-suite 'name . parts)))))

;; (define/provide-test-suite name test ...)
(define-syntax define/provide-test-suite
  (syntax-rules ()
    ((_ name . parts) (begin (provide name) (define-test-suite name . parts)))))

;; (delay-test test)
(define-syntax delay-test
  (syntax-rules ()
    ((_ test) (%make-suite void void (lambda () (%run-suite test))))))

;; Runs a suite. Relata reports the failures, and does not count them here.
(define (run-tests suite . verbosity)
  (%run-suite suite)
  0)
