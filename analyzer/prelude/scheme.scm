;; The procedures on lists and numbers of every host that are simplest to write in Scheme.
;; One that takes several lists starts by telling the case of one list, which is then inlined.

(define (%any-null? lists)
  (if (null? lists) #f (if (null? (car lists)) #t (%any-null? (cdr lists)))))

(define (%map-one procedure items)
  (if (null? items)
      '()
      (let ((head (procedure (car items))))
        (cons head (%map-one procedure (cdr items))))))

;; The columns of several lists: ((1 2) (a b)) gives ((1 a) (2 b)).
(define (%rows lists)
  (if (%any-null? lists)
      '()
      (cons (%map-one car lists) (%rows (%map-one cdr lists)))))

(define (%rows-of-one-length who lists)
  (let ((size (length (car lists))))
    (if (%every (lambda (items) (= (length items) size)) (cdr lists))
        (%rows lists)
        (assertion-violation who "the lists differ in length"))))

(define (%spreading procedure) (lambda (row) (apply procedure row)))

(define (map procedure items . more)
  (if (null? more)
      (%map-one procedure items)
      (%map-one (%spreading procedure) (%rows-of-one-length 'map (cons items more)))))

(define (%for-each-one procedure items)
  (if (not (null? items))
      (begin (procedure (car items)) (%for-each-one procedure (cdr items)))))

(define (for-each procedure items . more)
  (if (null? more)
      (%for-each-one procedure items)
      (%for-each-one (%spreading procedure) (%rows-of-one-length 'for-each (cons items more)))))

(define (%every test items)
  (cond ((null? items) #t)
        ((null? (cdr items)) (test (car items)))
        (else (and (test (car items)) (%every test (cdr items))))))

(define (andmap test items . more)
  (if (null? more) (%every test items) (%every (%spreading test) (%rows-of-one-length 'andmap (cons items more)))))

(define (%any test items)
  (and (not (null? items)) (or (test (car items)) (%any test (cdr items)))))

(define (ormap test items . more)
  (if (null? more) (%any test items) (%any (%spreading test) (%rows-of-one-length 'ormap (cons items more)))))

(define (filter keep? items)
  (cond ((null? items) '())
        ((keep? (car items)) (cons (car items) (filter keep? (cdr items))))
        (else (filter keep? (cdr items)))))

(define (%reject drop? items) (filter (lambda (item) (not (drop? item))) items))

(define (partition keep? items)
  (let next ((items items) (kept '()) (others '()))
    (cond ((null? items) (values (reverse kept) (reverse others)))
          ((keep? (car items)) (next (cdr items) (cons (car items) kept) others))
          (else (next (cdr items) kept (cons (car items) others))))))

(define (%find-tail test items)
  (and (not (null? items)) (if (test (car items)) items (%find-tail test (cdr items)))))

(define (%find test items)
  (let ((tail (%find-tail test items))) (and tail (car tail))))

(define (%member-by same? item items) (%find-tail (lambda (other) (same? item other)) items))
(define (member item items . same?)
  (if (null? same?) (%member item items) (%member-by (car same?) item items)))

(define (%assoc-by same? key entries) (%find (lambda (entry) (same? key (car entry))) entries))
(define (assoc key entries . same?)
  (if (null? same?) (%assoc key entries) (%assoc-by (car same?) key entries)))

(define (%fold step result items)
  (if (null? items) result (%fold step (step (car items) result) (cdr items))))

;; Calls `step` with an item of each list, then the result so far.
(define (%fold-rows step result rows)
  (%fold (lambda (row so-far) (apply step (append row (list so-far)))) result rows))

(define (%fold-lists-right who step result items more)
  (if (null? more)
      (%fold step result (reverse items))
      (%fold-rows step result (reverse (%rows-of-one-length who (cons items more))))))

(define (%merge less? left right)
  (cond ((null? left) right)
        ((null? right) left)
        ((less? (car right) (car left)) (cons (car right) (%merge less? left (cdr right))))
        (else (cons (car left) (%merge less? (cdr left) right)))))

(define (%sort less? items)
  (let ((half (quotient (length items) 2)))
    (if (zero? half)
        items
        (%merge less? (%sort less? (list-head items half)) (%sort less? (list-tail items half))))))

(define (append-map procedure . lists) (apply append (apply map procedure lists)))
(define (filter-map procedure . lists) (filter values (apply map procedure lists)))
(define (last items) (car (last-pair items)))
(define (take items count) (list-head items count))
(define (drop items count) (list-tail items count))
(define (split-at items count) (values (take items count) (drop items count)))
(define (%pair-count items) (if (pair? items) (+ 1 (%pair-count (cdr items))) 0))
(define (take-right items count) (drop items (- (%pair-count items) count)))
(define (drop-right items count) (take items (- (%pair-count items) count)))
(define (sixth items) (list-ref items 5))
(define (seventh items) (list-ref items 6))
(define (eighth items) (list-ref items 7))
(define (ninth items) (list-ref items 8))
(define (tenth items) (list-ref items 9))

(define (%take-while test items)
  (if (and (pair? items) (test (car items))) (cons (car items) (%take-while test (cdr items))) '()))

(define (%drop-while test items)
  (if (and (pair? items) (test (car items))) (%drop-while test (cdr items)) items))

(define (%tabulate count procedure) (%map-one procedure (iota count)))
(define (count test . lists) (length (apply filter-map test lists)))

(define (%distinct items same?)
  (reverse (%fold (lambda (item kept) (if (member item kept same?) kept (cons item kept))) '() items)))

(define (square n) (* n n))
(define (%require who holds? value expected)
  (unless (holds? value) (assertion-violation who (format "expects ~a, but got ~s" expected value))))
(define (boolean=? first second . others)
  (for-each (lambda (value) (%require 'boolean=? boolean? value "a boolean")) (cons* first second others))
  (%every (lambda (other) (eq? first other)) (cons second others)))
(define (%integer-root who n)
  (%require who integer? n "an integer")
  (when (negative? n) (%unsupported "a complex number"))
  (let-values (((root rest) (exact-integer-sqrt (exact n)))) (if (exact? n) root (inexact root))))
(define (exact-integer-sqrt n)
  (%require 'exact-integer-sqrt (lambda (n) (and (exact-integer? n) (>= n 0))) n "a natural number")
  (let improve ((guess (if (< n 4) n (expt 2 (quotient (+ (integer-length n) 1) 2)))))
    (if (<= (* guess guess) n)
        (values guess (- n (* guess guess)))
        (improve (quotient (+ guess (quotient n guess)) 2)))))
(define (integer-length n)
  (%require 'integer-length exact-integer? n "an exact integer")
  (cond ((negative? n) (integer-length (bitwise-not n)))
        ((zero? n) 0)
        (else (string-length (number->string n 2)))))
(define (real-part n) (+ n 0))
(define (imag-part n) (* n 0))

;; The simplest rational that differs from `x` by no more than `tolerance`.
(define (rationalize x tolerance)
  (cond ((and (finite? x) (finite? tolerance)) (%simplest-near x tolerance))
        ((and (finite? x) (infinite? tolerance)) 0.0)
        (else (+ x (* 0.0 tolerance)))))

(define (%simplest-near x tolerance)
  (define (simplest low high)
    (let ((whole (floor low)))
      (cond ((= whole low) whole)
            ((< whole (floor high)) (+ whole 1))
            (else (+ whole (/ (simplest (/ (- high whole)) (/ (- low whole)))))))))
  (let* ((low (- (exact x) (abs (exact tolerance))))
         (high (+ (exact x) (abs (exact tolerance))))
         (found (cond ((positive? low) (simplest low high))
                      ((negative? high) (- (simplest (- high) (- low))))
                      (else 0))))
    (if (and (exact? x) (exact? tolerance)) found (inexact found))))

(define (floor-quotient a b) (quotient (- a (modulo a b)) b))
(define (floor-remainder a b) (modulo a b))
(define (floor/ a b) (values (floor-quotient a b) (modulo a b)))
(define (truncate-quotient a b) (quotient a b))
(define (truncate-remainder a b) (remainder a b))
(define (truncate/ a b) (values (quotient a b) (remainder a b)))
(define (nan? n) (not (= n n)))
(define (finite? n) (< (abs n) +inf.0))
(define (infinite? n) (= (abs n) +inf.0))

(define %random-state (box 1))

;; The same numbers in every run, which are not those of any other Scheme.
(define (random . bounds)
  (let* ((state (modulo (+ (* (unbox %random-state) 6364136223846793005) 1442695040888963407)
                        18446744073709551616))
         (fraction (/ (quotient state 2048) 9007199254740992)))
    (set-box! %random-state state)
    (%doubt "a random number")
    (cond ((null? bounds) (inexact fraction))
          ((pair? (cdr bounds)) (+ (car bounds) (floor (* fraction (- (cadr bounds) (car bounds))))))
          ((exact? (car bounds)) (floor (* fraction (car bounds))))
          (else (* fraction (car bounds))))))

(define (random-seed . seed) (if (null? seed) (unbox %random-state) (set-box! %random-state (car seed))))

;; Evaluated code sees no environment variable.
(define (getenv name) (%doubt "an environment variable") #f)
(define (get-environment-variable name) (getenv name))

;; Evaluated code cannot read the clock, so its time is counted in steps.
(define (%milliseconds)
  (%doubt "the time")
  (quotient (%steps) 100000))
