;;; Derived forms of Racket.

;; (begin0 first expression ...)
(define-syntax begin0
  (syntax-rules ()
    ((_ first . others) (let ((result first)) (begin . others) result))))

;; (local (definition ...) body ...)
(define-syntax local
  (syntax-rules ()
    ((_ (definition ...) . body) (let () definition ... (let () . body)))))

;; (delay/name body ...)
;; A promise that evaluates its body each time that it is forced.
(define-syntax delay/name (syntax-rules () ((_ . body) (%make-record %promise-by-name (lambda () . body)))))

;; (delay/strict body ...)
(define-syntax delay/strict (syntax-rules () ((_ . body) (%kept-promise (let () . body)))))

;; (thunk body ...)
(define-syntax thunk (syntax-rules () ((_ . body) (lambda () . body))))

;; (define/contract header contract body ...)
;; Like define; the contract is not checked.
(define-syntax define/contract
  (syntax-rules ()
    ((_ header contract . body) (define header . body))))

;; The reader always knows #s and #u, which is what programs set a readtable for.
(define-syntax current-readtable (syntax-rules () ((_ . table) (void))))

;; (match* (value ...) ((pattern ...) body ...) ...)
(define-syntax match*
  (syntax-rules ()
    ((_ (value ...) ((pattern ...) . body) ...)
     (match (list value ...) ((list pattern ...) . body) ...))))

;; (match-lambda (pattern body ...) ...)
(define-syntax match-lambda
  (syntax-rules ()
    ((_ . clauses) (lambda (value) (match value . clauses)))))

;; (match-lambda* (pattern body ...) ...)
(define-syntax match-lambda*
  (syntax-rules ()
    ((_ . clauses) (lambda arguments (match arguments . clauses)))))

;; (define/match (name parameter ...) ((pattern ...) body ...) ...)
(define-syntax define/match
  (syntax-rules ()
    ((_ (name parameter ...) . clauses)
     (define (name parameter ...) (match* (parameter ...) . clauses)))))

;; (match-let ((pattern value) ...) body ...)
(define-syntax match-let
  (syntax-rules ()
    ((_ ((pattern value) ...) . body) (match* (value ...) ((pattern ...) . body)))))

;; (match-let* ((pattern value) ...) body ...)
(define-syntax match-let*
  (syntax-rules ()
    ((_ () . body) (let () . body))
    ((_ (first . more) . body) (match-let (first) (match-let* more . body)))))

;; (match-lambda** ((pattern ...) body ...) ...)
(define-syntax match-lambda**
  (syntax-rules ()
    ((_ ((pattern ...) . body) ...) (match-lambda* ((list pattern ...) . body) ...))))

;; (match-let-values (((pattern ...) expression) ...) body ...)
(define-syntax match-let-values
  (syntax-rules ()
    ((_ (((pattern ...) expression) ...) . body)
     (match-let (((list pattern ...) (call-with-values (lambda () expression) list)) ...) . body))))

;; (match-define-values (pattern ...) expression)
(define-syntax match-define-values
  (syntax-rules ()
    ((_ (pattern ...) expression)
     (match-define (list pattern ...) (call-with-values (lambda () expression) list)))))

;; (set!-values (name ...) expression)
(define-syntax set!-values
  (syntax-rules ()
    ((_ (name ...) expression)
     (let ((new (call-with-values (lambda () expression) list)))
       (begin (set! name (car new)) (set! new (cdr new))) ...))))

;; (define-namespace-anchor name)
(define-syntax define-namespace-anchor (syntax-rules () ((_ name) (define name #f))))

;; (define-check (name parameter ...) body ...)
;; Defines a test that passes unless its body calls fail-check.
(define-syntax define-check
  (syntax-rules ()
    ((_ (name parameter ...) . body) (define-simple-check (name parameter ...) (let () . body) #t))))

;; (define-simple-check (name parameter ...) body ...)
;; Defines a test that passes if its body is true.
(define-syntax define-simple-check
  (syntax-rules ()
    ((_ (name parameter ...) . body)
     (begin
       (define (holds? parameter ...) . body)
       (define-syntax name
         (syntax-rules ()
           ((_ parameter ...) (%test true #f (holds? parameter ...)))
           ((_ parameter ... message) (%test true message (holds? parameter ...)))))))))

;; (define-binary-check (name actual expected) body ...)
(define-syntax define-binary-check
  (syntax-rules ()
    ((_ (name actual expected) . body) (define-simple-check (name actual expected) . body))
    ((_ (name holds? actual expected))
     (define-simple-check (name actual expected) (holds? actual expected)))))

;; (with-check-info ((name value) ...) body ...)
(define-syntax with-check-info (syntax-rules () ((_ details . body) (let () . body))))

;; (with-check-info* details thunk)
(define-syntax with-check-info* (syntax-rules () ((_ details thunk) (thunk))))

(define (fail-check (message "the check fails")) (error message))

;;; A sequence is walked as a list, whose tail may be a procedure that makes the rest.

(define (%sequence source)
  (cond ((or (pair? source) (null? source)) source)
        ((integer? source) (in-range source))
        (else (%sequence->list source))))

(define (%sequence-rest sequence)
  (let ((rest (cdr sequence))) (if (procedure? rest) (rest) rest)))

(define (in-list items) items)

(define (%items-between item-at source start stop step)
  (map (lambda (at) (item-at source at)) (range start stop step)))

(define (in-vector items (start 0) (stop #f) (step 1))
  (%items-between vector-ref items start (or stop (vector-length items)) step))

(define (in-string text (start 0) (stop #f) (step 1))
  (%items-between vector-ref (string->vector text) start (or stop (string-length text)) step))

(define (in-value value) (list value))

(define (in-set items) (%sequence->list items))

;; A sequence of two values at a time holds them as pairs.
(define (in-hash table) (%sequence->list table))

(define (in-dict table) (%sequence table))

(define (in-hash-keys table) (map car (in-hash table)))

(define (in-hash-values table) (map cdr (in-hash table)))

(define (in-indexed source) (for/list ((item source) (index (in-naturals))) (cons item index)))

(define (in-naturals (start 0)) (cons start (lambda () (in-naturals (+ start 1)))))

(define in-range
  (case-lambda
    ((end) (in-range 0 end 1))
    ((start end) (in-range start end 1))
    ((start end step)
     (if (if (negative? step) (> start end) (< start end))
         (cons start (lambda () (in-range (+ start step) end step)))
         '()))))

;; Folds the body over the clauses into `state`, which is bound already, until `done` is true or
;; `stopped` is set. The first list gathers the clauses that advance together.
(define-syntax %fold-for
  (syntax-rules ()
    ((_ state done stopped () () body) body)
    ((_ state done stopped () (#:when test . more) body)
     (if test (%fold-for state done stopped () more body) state))
    ((_ state done stopped () (#:unless test . more) body)
     (%fold-for state done stopped () (#:when (not test) . more) body))
    ((_ state done stopped () (#:break test . more) body)
     (if test (begin (set! stopped #t) state) (%fold-for state done stopped () more body)))
    ((_ state done stopped () (#:do (form ...) . more) body)
     (let () form ... (%fold-for state done stopped () more body)))
    ((_ state done stopped (gathered ...) ((names source) . more) body)
     (%fold-for state done stopped (gathered ... (names source rest)) more body))
    ((_ state done stopped ((names source rest) another ...) more body)
     (%fold-group state done stopped ((names source rest) another ...) more body))))

(define-syntax %fold-group
  (syntax-rules ()
    ((_ state done stopped ((names source rest) ...) more body)
     (let next ((state state) (rest (%sequence source)) ...)
       (if (and (not done) (not stopped) (pair? rest) ...)
           (next (%let-items ((names (car rest)) ...) (%fold-for state done stopped () more body))
                 (%sequence-rest rest) ...)
           state)))))

(define-syntax %let-items
  (syntax-rules ()
    ((_ () body) body)
    ((_ (((key value) item) . more) body)
     (let ((key (car item)) (value (cdr item))) (%let-items more body)))
    ((_ (((name) item) . more) body) (%let-items ((name item) . more) body))
    ((_ (((name ...) item) . more) body) (%unsupported "a `for` clause with this many names"))
    ((_ ((name item) . more) body) (let ((name item)) (%let-items more body)))))

(define-syntax %for
  (syntax-rules ()
    ((_ (state start) done clauses body)
     (let ((state start) (stopped #f)) (%fold-for state done stopped () clauses body)))))

;; Nests the clauses of a `for*` form, and hands them to its `for` form.
(define-syntax %nest-for
  (syntax-rules ()
    ((_ (form ...) (done ...) () . body) (form ... (done ...) . body))
    ((_ form (done ...) ((name source) . more) . body)
     (%nest-for form (done ... (name source) #:when #t) more . body))
    ((_ form (done ...) (keyword test . more) . body)
     (%nest-for form (done ... keyword test) more . body))))

;; (for ((name sequence) ...) body ...)
(define-syntax for
  (syntax-rules ()
    ((_ clauses . body) (%for (state (void)) #f clauses (begin (let () . body) state)))))

;; (for/list ((name sequence) ...) body ...)
(define-syntax for/list
  (syntax-rules ()
    ((_ clauses . body) (reverse (%for (items '()) #f clauses (cons (let () . body) items))))))

;; (for/vector ((name sequence) ...) body ...)
(define-syntax for/vector
  (syntax-rules ()
    ((_ (clause ...) . body) (list->vector (for/list (clause ...) . body)))))

;; (for/sum ((name sequence) ...) body ...)
(define-syntax for/sum
  (syntax-rules ()
    ((_ clauses . body) (%for (total 0) #f clauses (+ total (let () . body))))))

;; (for/product ((name sequence) ...) body ...)
(define-syntax for/product
  (syntax-rules ()
    ((_ clauses . body) (%for (total 1) #f clauses (* total (let () . body))))))

;; (for/and ((name sequence) ...) body ...)
(define-syntax for/and
  (syntax-rules ()
    ((_ clauses . body) (%for (result #t) (not result) clauses (let () . body)))))

;; (for/or ((name sequence) ...) body ...)
(define-syntax for/or
  (syntax-rules ()
    ((_ clauses . body) (%for (result #f) result clauses (let () . body)))))

;; (for/first ((name sequence) ...) body ...)
(define-syntax for/first
  (syntax-rules ()
    ((_ clauses . body)
     (let ((found (for/or clauses (list (let () . body))))) (and found (car found))))))

;; (for/last ((name sequence) ...) body ...)
(define-syntax for/last
  (syntax-rules ()
    ((_ clauses . body) (%for (result #f) #f clauses (let () . body)))))

;; (for/fold ((accumulator start) ...) ((name sequence) ...) body ...)
(define-syntax for/fold
  (syntax-rules ()
    ((_ ((name start) ... #:result result) . form)
     (let-values (((name ...) (for/fold ((name start) ...) . form))) result))
    ((_ ((name start) ...) clauses . body) (%fold-into ((name start) ...) state () clauses body))))

;; The tests among the clauses see the accumulators too.
(define-syntax %fold-into
  (syntax-rules ()
    ((_ ((name start) ...) state clauses () body)
     (apply values
            (%for (state (list start ...)) #f clauses
                  (call-with-values (lambda () (apply (lambda (name ...) . body) state)) list))))
    ((_ accumulators state (done ...) ((names source) . more) body)
     (%fold-into accumulators state (done ... (names source)) more body))
    ((_ ((name start) ...) state (done ...) (keyword test . more) body)
     (%fold-into ((name start) ...) state
                 (done ... keyword (apply (lambda (name ...) test) state)) more body))))

;; (for/hash ((name sequence) ...) body ...)
(define-syntax for/hash (syntax-rules () ((_ . form) (%for-table (hash) . form))))

;; (for/hasheq ((name sequence) ...) body ...)
(define-syntax for/hasheq (syntax-rules () ((_ . form) (%for-table (hasheq) . form))))

(define-syntax %for-table
  (syntax-rules ()
    ((_ empty clauses . body)
     (%for (table empty) #f clauses
           (let-values (((key value) (let () . body))) (hash-set table key value))))))

;; (for/set ((name sequence) ...) body ...)
(define-syntax for/set (syntax-rules () ((_ . form) (list->set (for/list . form)))))

;; (for* ((name sequence) ...) body ...)
(define-syntax for* (syntax-rules () ((_ . form) (%nest-for (for) () . form))))

;; (for*/list ((name sequence) ...) body ...)
(define-syntax for*/list (syntax-rules () ((_ . form) (%nest-for (for/list) () . form))))

;; (for*/sum ((name sequence) ...) body ...)
(define-syntax for*/sum (syntax-rules () ((_ . form) (%nest-for (for/sum) () . form))))

;; (for*/and ((name sequence) ...) body ...)
(define-syntax for*/and (syntax-rules () ((_ . form) (%nest-for (for/and) () . form))))

;; (for*/or ((name sequence) ...) body ...)
(define-syntax for*/or (syntax-rules () ((_ . form) (%nest-for (for/or) () . form))))

;; (for*/first ((name sequence) ...) body ...)
(define-syntax for*/first (syntax-rules () ((_ . form) (%nest-for (for/first) () . form))))

;; (for*/fold ((accumulator start) ...) ((name sequence) ...) body ...)
(define-syntax for*/fold
  (syntax-rules ()
    ((_ accumulators . form) (%nest-for (for/fold accumulators) () . form))))

;; (for*/hash ((name sequence) ...) body ...)
(define-syntax for*/hash (syntax-rules () ((_ . form) (%nest-for (for/hash) () . form))))

;; (for*/set ((name sequence) ...) body ...)
(define-syntax for*/set (syntax-rules () ((_ . form) (%nest-for (for/set) () . form))))

;; (for*/vector ((name sequence) ...) body ...)
(define-syntax for*/vector (syntax-rules () ((_ . form) (%nest-for (for/vector) () . form))))
