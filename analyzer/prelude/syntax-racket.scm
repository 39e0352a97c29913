;;; Derived forms of Racket.

;; (begin0 first expression ...)
(define-syntax begin0
  (syntax-rules ()
    ((_ first . others) (let ((result first)) (begin . others) result))))

;; (local (definition ...) body ...)
(define-syntax local
  (syntax-rules ()
    ((_ (definition ...) . body) (let () definition ... (let () . body)))))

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

;;; A sequence is walked as a list, whose tail may be a procedure that makes the rest.

(define (%sequence source)
  (cond ((or (pair? source) (null? source)) source)
        ((vector? source) (vector->list source))
        ((string? source) (string->list source))
        ((integer? source) (in-range source))
        (else (%unsupported "this kind of sequence"))))

(define (%sequence-rest sequence)
  (let ((rest (cdr sequence))) (if (procedure? rest) (rest) rest)))

(define (in-list items) items)

(define (in-vector items) (vector->list items))

(define (in-string text) (string->list text))

(define (in-naturals (start 0)) (cons start (lambda () (in-naturals (+ start 1)))))

(define in-range
  (case-lambda
    ((end) (in-range 0 end 1))
    ((start end) (in-range start end 1))
    ((start end step)
     (if (if (negative? step) (> start end) (< start end))
         (cons start (lambda () (in-range (+ start step) end step)))
         '()))))

;; Folds the body over the clauses into `state`, which is bound already, until `done` is true.
;; The first list gathers the clauses that advance together.
(define-syntax %fold-for
  (syntax-rules ()
    ((_ state done () () body) body)
    ((_ state done () (#:when test . more) body) (if test (%fold-for state done () more body) state))
    ((_ state done () (#:unless test . more) body)
     (%fold-for state done () (#:when (not test) . more) body))
    ((_ state done group (((name ...) source) . more) body)
     (%unsupported "a `for` clause with several names"))
    ((_ state done (gathered ...) ((name source) . more) body)
     (%fold-for state done (gathered ... (name source rest)) more body))
    ((_ state done ((name source rest) another ...) more body)
     (%fold-group state done ((name source rest) another ...) more body))))

(define-syntax %fold-group
  (syntax-rules ()
    ((_ state done ((name source rest) ...) more body)
     (let next ((state state) (rest (%sequence source)) ...)
       (if (and (not done) (pair? rest) ...)
           (next (let ((name (car rest)) ...) (%fold-for state done () more body))
                 (%sequence-rest rest) ...)
           state)))))

(define-syntax %for
  (syntax-rules ()
    ((_ (state start) done clauses body)
     (let ((state start)) (%fold-for state done () clauses body)))))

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
    ((_ ((name start) ...) clauses . body)
     (apply values
            (%for (state (list start ...)) #f clauses
                  (call-with-values (lambda () (apply (lambda (name ...) . body) state)) list))))))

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
