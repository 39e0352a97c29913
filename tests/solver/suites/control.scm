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
