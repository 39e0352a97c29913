;;; The test runner of SRFI 64, for tests-srfi-64.scm: skips, expected failures and counts.

;; The runner: the name of the test in hand, the results so far, and for each open group, from the
;; innermost, a pair of the specifiers of the tests to skip and of those expected to fail.
(define %runner (vector "" '() (list (cons '() '()))))
(define (test-runner-current) %runner)
(define (test-runner-get) %runner)
(define (test-runner-test-name runner) (vector-ref runner 0))
(define (%results-of runner kind) (length (filter (lambda (each) (eq? each kind)) (vector-ref runner 1))))
(define (test-runner-pass-count runner) (%results-of runner 'pass))
(define (test-runner-fail-count runner) (%results-of runner 'fail))
(define (test-runner-xpass-count runner) (%results-of runner 'xpass))
(define (test-runner-xfail-count runner) (%results-of runner 'xfail))
(define (test-runner-skip-count runner) (%results-of runner 'skip))

(define (%specifiers) (car (vector-ref %runner 2)))
(define (%open-group) (vector-set! %runner 2 (cons (%specifiers) (vector-ref %runner 2))))
(define (%close-group)
  (if (pair? (cdr (vector-ref %runner 2))) (vector-set! %runner 2 (cdr (vector-ref %runner 2)))))
(define (%set-specifiers skipped failing)
  (vector-set! %runner 2 (cons (cons skipped failing) (cdr (vector-ref %runner 2)))))

;; Skips the tests that a name, a count or a test-match- procedure picks, until the group ends.
(define (test-skip . specifiers)
  (%set-specifiers (cons (apply test-match-all specifiers) (car (%specifiers))) (cdr (%specifiers))))

;; The tests that it picks pass by failing.
(define (test-expect-fail . specifiers)
  (%set-specifiers (car (%specifiers)) (cons (apply test-match-all specifiers) (cdr (%specifiers)))))

(define (test-match-name name) (lambda (runner) (equal? name (test-runner-test-name runner))))
(define (test-match-nth first . count)
  (let ((seen 0))
    (lambda (runner)
      (set! seen (+ seen 1))
      (and (>= seen first) (< seen (+ first (if (null? count) 1 (car count))))))))

;; Every specifier is asked about every test, since some of them count.
(define (%matching specifiers combine)
  (let ((tests (map (lambda (each)
                      (cond ((string? each) (test-match-name each))
                            ((integer? each) (test-match-nth 1 each))
                            (else each)))
                    specifiers)))
    (lambda (runner) (combine (lambda (holds) holds) (map (lambda (holds?) (holds? runner)) tests)))))
(define (test-match-all . specifiers) (%matching specifiers andmap))
(define (test-match-any . specifiers) (%matching specifiers ormap))

;; Gives `skip`, `xfail`, or #f for a plain test.
(define (%plan-test name)
  (vector-set! %runner 0 (or name ""))
  (cond (((apply test-match-any (car (%specifiers))) %runner) 'skip)
        (((apply test-match-any (cdr (%specifiers))) %runner) 'xfail)
        (else #f)))

;; Gives what a test of the style `compared` gives for that kind of result.
(define (%count-test kind)
  (vector-set! %runner 1 (cons kind (vector-ref %runner 1)))
  (if (eq? kind 'xpass) (cons 'success 'failure) (not (eq? kind 'skip))))

(define (%run-test name outcome)
  (case (%plan-test name)
    ((skip) (%count-test 'skip))
    ((xfail) (%count-test (if (guard (raised (#t #t)) (pair? (outcome))) 'xfail 'xpass)))
    (else
     ;; An error leaves it counted as a failure.
     (%count-test 'fail)
     (let ((results (vector-ref %runner 1)) (result (outcome)))
       (if (not (pair? result)) (set-car! results 'pass))
       result))))
