;; Every expectation here is also Chez Scheme's.
(test "tail calls take no space" (let count ((n 300000)) (if (zero? n) 'done (count (- n 1)))) 'done)
(test "other calls may nest deeply" (let depth ((n 200000)) (if (zero? n) 0 (+ 1 (depth (- n 1))))) 200000)
(test "closures share an assigned variable"
  (let* ((total 0) (add! (lambda (n) (set! total (+ total n)))))
    (for-each add! '(1 2 3))
    total)
  6)
(test "rest parameters and cases"
  (let ((pick (case-lambda ((a) 'one) ((a b . more) more)))) (list (pick 1) (pick 1 2) (pick 1 2 3) ((lambda all all))))
  '(one () (3) ()))
(test "multiple values"
  (let-values (((a b) (values 1 2)) ((evens odds) (partition even? '(1 2 3)))) (list a b evens odds))
  '(1 2 (2) (1 3)))
(test "handlers"
  (list (guard (raised ((symbol? raised) raised)) (raise 'oops))
        (guard (raised (#t (condition-message raised))) (error 'who "message" 1))
        (guard (raised (#t 'caught)) (car '())))
  '(oops "message" caught))
(test "parameters are restored"
  (let ((depth (make-parameter 1))) (let ((inner (parameterize ((depth 2)) (depth)))) (list inner (depth))))
  '(2 1))
(test "a promise is forced once"
  (let* ((runs 0) (promise (delay (begin (set! runs (+ runs 1)) runs)))) (force promise) (force promise))
  1)
(test "a continuation escapes, through handlers too"
  (list (+ 1 (call/cc (lambda (leave) (guard (raised (#t 10)) (leave 1))))) (call/cc (lambda (unused) 3)))
  '(2 3))
(test "an old object keeps what it is given across collections"
  (let ((cells (make-vector 50 '())))
    (do ((n 0 (+ n 1))) ((= n 60000)) (vector-set! cells (modulo n 50) (list n (number->string n))))
    (vector-ref cells 0))
  '(59950 "59950"))
(test "fluid-let restores its variable after an escape"
  (let ((depth 1)) (call/cc (lambda (leave) (fluid-let ((depth 2)) (leave depth)))) depth)
  1)
(test "a continuation can be called again and again"
  (let ((seen '()) (again #f))
    (let ((n (+ 100 (call/cc (lambda (k) (set! again k) 0)))))
      (set! seen (cons n seen))
      (if (< (length seen) 3) (again (length seen)) seen)))
  '(102 101 100))
(test "a deep continuation survives collections"
  (let ((again #f) (runs 0))
    (let ((depth (let down ((n 20000)) (if (zero? n) (call/cc (lambda (k) (set! again k) 0)) (+ 1 (down (- n 1)))))))
      (set! runs (+ runs 1))
      (make-vector 200000 runs)
      (if (< runs 3) (again runs) depth)))
  20002)
(test "dynamic-wind follows a continuation out and back in"
  (let ((path '()) (again #f))
    (define (note! step) (set! path (cons step path)))
    (dynamic-wind (lambda () (note! 'in))
                  (lambda () (call/cc (lambda (k) (set! again k))) (note! 'body))
                  (lambda () (note! 'out)))
    (if (< (length path) 6) (again #f) (reverse path)))
  '(in body out in body out))
(test "a continuation takes several values" (call-with-values (lambda () (call/cc (lambda (k) (k 1 2)))) list) '(1 2))
(test "a handler may answer a continuable raise"
  (with-exception-handler (lambda (raised) (* raised 2)) (lambda () (+ 1 (raise-continuable 20))))
  41)
(test "a guard with no clause for it passes a raise on, after unwinding"
  (let ((path '()))
    (guard (outer (#t (cons outer path)))
      (guard (inner ((string? inner) 'wrong))
        (dynamic-wind (lambda () (set! path (cons 'in path))) (lambda () (raise 'up)) (lambda () (set! path (cons 'out path)))))))
  '(up out in out in))
(test "a handler must not return from an error"
  (guard (raised ((condition? raised) 'second)) (with-exception-handler (lambda (raised) 1) (lambda () (raise 'first))))
  'second)
(test "conditions"
  (guard (raised (#t (list (error? raised) (assertion-violation? raised) (condition-who raised) (condition-irritants raised))))
    (raise (condition (make-error) (make-who-condition 'me) (make-irritants-condition '(1)))))
  '(#t #f me (1)))
(test "a parameter converts what it is given"
  (let ((level (make-parameter -1 abs))) (let* ((first (level)) (inner (parameterize ((level -2)) (level)))) (level -3) (list first inner (level))))
  '(1 2 3))
(test "output goes to the innermost string"
  (with-output-to-string (lambda () (display 'a) (write (with-output-to-string (lambda () (display 'b))))))
  "a\"b\"")
(test "an engine runs out, and another takes over where it stopped"
  (let turn ((engine (make-engine (lambda () (let count ((n 0)) (if (< n 5000) (count (+ n 1)) n))))) (stopped? #f))
    (engine 50 (lambda (ticks value) (list value stopped?)) (lambda (rest) (turn rest #t))))
  '(5000 #t))
(test "an engine stops a search that has no end"
  ((make-engine (lambda () (run 1 (q) (let again () (conde ((again))))))) 5000 list (lambda (rest) 'stopped))
  'stopped)
(test "an error or an escape leaves a query"
  (list (guard (raised (#t raised)) (run 1 (q) (project (q) (raise 'raised))))
        (call/cc (lambda (leave) (run 1 (q) (project (q) (leave 'escaped))))))
  '(raised escaped))
(test "each turn of a loop has variables of its own"
  (let collect ((n 0) (a 'a) (b 'b) (thunks '()))
    (if (= n 2)
        (map (lambda (thunk) (thunk)) thunks)
        (begin (set! n (+ n 1)) (collect n b a (cons (lambda () (list n a b)) thunks)))))
  '((2 b a) (1 a b)))
(test "many arguments change places"
  (letrec ((turn (lambda (n a b c d e f) (if (zero? n) (list a b c d e f) (other (- n 1) b c d e f a))))
           (other (lambda all (apply turn all))))
    (turn 8 1 2 3 4 5 6))
  '(3 4 5 6 1 2))
(test "fixnums overflow into larger integers"
  (let ((big (greatest-fixnum))) (list (+ big 1) (- (- big) 2) (* big 2) (ash big 1) (quotient -7 2) (modulo -7 2) (fxsra -7 1)))
  '(1152921504606846976 -1152921504606846977 2305843009213693950 2305843009213693950 -3 1 -4))
(define (inlined) 'old)
(define (calls-inlined) (inlined))
(test "a small procedure is inlined" (calls-inlined) 'old)
(define (inlined) 'new)
(test "and its callers still see a new definition" (calls-inlined) 'new)
