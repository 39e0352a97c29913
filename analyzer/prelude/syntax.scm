;;; Derived forms. A comment that starts with a parenthesis is the signature that editors show.

;; (lambda-limited count (parameter ...) goal)
;; A relation that fails once a branch has called it count times.
(define-syntax lambda-limited
  (syntax-rules ()
    ((_ count formals goal)
     (let ((counter (var 'counter))) (lambda formals (%limit-calls count counter goal))))))

(define-syntax %optional-lambda
  (syntax-rules ()
    ((_ (fixed ...) ((name default) . more) . body)
     (lambda (fixed ... . given) (%bind-optional given ((name default) . more) . body)))
    ((_ (fixed ...) (name . more) . body) (%optional-lambda (fixed ... name) more . body))))

(define-syntax %bind-optional
  (syntax-rules ()
    ((_ given () . body)
     (if (pair? given) (error 'apply "too many arguments" given) (let () . body)))
    ((_ given ((name default) . more) . body)
     (let* ((name (if (pair? given) (car given) default))
            (others (if (pair? given) (cdr given) '())))
       (%bind-optional others more . body)))
    ((_ given (name . more) . body) (%unsupported "a required parameter after an optional one"))
    ((_ given rest . body) (let ((rest given)) . body))))

;; (do ((name start step) ...) (test result ...) body ...)
;; Repeats the body until the test is true.
(define-syntax do
  (syntax-rules ()
    ((_ ((name start step ...) ...) (test result ...) body ...)
     (let repeat ((name start) ...)
       (if test
           (begin result ...)
           (begin body ... (repeat (%last name step ...) ...)))))))

(define-syntax %last
  (syntax-rules ()
    ((_ earlier ... last) last)))

;; (let-values (((name ...) expression) ...) body ...)
;; Binds the several values of each expression.
(define-syntax let-values
  (syntax-rules ()
    ((_ (binding) . body) (let*-values (binding) . body))
    ((_ (binding ...) . body) (%gather-values (binding ...) () . body))))

(define-syntax %gather-values
  (syntax-rules ()
    ((_ () ((formals gathered) ...) . body)
     (let*-values ((formals (apply values gathered)) ...) . body))
    ((_ ((formals expression) . more) (done ...) . body)
     (let ((gathered (call-with-values (lambda () expression) list)))
       (%gather-values more (done ... (formals gathered)) . body)))))

;; (let*-values (((name ...) expression) ...) body ...)
;; Binds the several values of each expression in turn.
(define-syntax let*-values
  (syntax-rules ()
    ((_ () . body) (let () . body))
    ((_ ((formals expression) . more) . body)
     (call-with-values (lambda () expression) (lambda formals (let*-values more . body))))))

;; (receive (name ...) expression body ...)
(define-syntax receive
  (syntax-rules ()
    ((_ formals expression . body) (let*-values ((formals expression)) . body))))

;; (define-values (name ...) expression)
;; Defines a name for each of the expression's values.
(define-syntax define-values
  (syntax-rules ()
    ((_ formals expression)
     (begin (define gathered (call-with-values (lambda () expression) list))
            (%define-parts formals gathered)))))

(define-syntax %define-parts
  (syntax-rules ()
    ((_ () parts) (begin))
    ((_ (name . more) parts) (begin (define name (car parts)) (%define-parts more (cdr parts))))
    ((_ rest parts) (define rest parts))))

;; (parameterize ((parameter value) ...) body ...)
;; Gives parameters other values while the body runs.
(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) . body)
     (%parameterize (list parameter ...) (list value ...) (lambda () . body)))))

;; (parameterize* ((parameter value) ...) body ...)
(define-syntax parameterize*
  (syntax-rules ()
    ((_ () . body) (let () . body))
    ((_ (first . more) . body) (parameterize (first) (parameterize* more . body)))))

;; (fluid-let ((name value) ...) body ...)
;; Assigns to variables while the body runs.
(define-syntax fluid-let
  (syntax-rules ()
    ((_ ((name value) ...) . body)
     (let* ((others (list value ...))
            (swap! (lambda ()
                     (let ((current (list name ...)))
                       (begin (set! name (car others)) (set! others (cdr others))) ...
                       (set! others current)))))
       (dynamic-wind swap! (lambda () . body) swap!)))))

;; (guard (raised (test result ...) ...) body ...)
;; Evaluates the body, and the first clause that applies if it raises something.
(define-syntax guard
  (syntax-rules (else)
    ((_ (raised clause ... (else . otherwise)) . body)
     (%guard (lambda () . body) (lambda (raised reraise) (cond clause ... (else . otherwise)))))
    ((_ (raised clause ...) . body)
     (%guard (lambda () . body) (lambda (raised reraise) (cond clause ... (else (reraise))))))))

;; (assert expression)
;; Raises an error if the expression is false.
(define-syntax assert
  (syntax-rules ()
    ((_ expression) (or expression (assertion-violation 'assert "failed assertion" 'expression)))))

;; (delay expression)
;; A promise to evaluate the expression when it is forced.
(define-syntax delay
  (syntax-rules ()
    ((_ . body) (%make-promise (lambda () . body)))))

;; (delay-force expression)
;; A promise of what the expression's own promise gives. A chain of them takes no space to force.
(define-syntax delay-force
  (syntax-rules ()
    ((_ . body) (%make-lazy (lambda () . body)))))

;; (lazy expression)
(define-syntax lazy (syntax-rules () ((_ . body) (delay-force . body))))

;; (cons-stream first rest)
;; A pair of the first value and a promise of the rest.
(define-syntax cons-stream (syntax-rules () ((_ first rest) (cons first (delay rest)))))

;; (rec name expression)
;; An expression that may refer to its own value.
(define-syntax rec
  (syntax-rules ()
    ((_ (name . formals) . body) (rec name (lambda formals . body)))
    ((_ name expression) (letrec ((name expression)) name))))

(define (%no-match form value) (error form "no clause matches" value))

;;; Tracing changes no value, so Relata leaves it out.

;; (trace name ...)
(define-syntax trace (syntax-rules () ((_ . names) (void))))

;; (untrace name ...)
(define-syntax untrace (syntax-rules () ((_ . names) (void))))

;; (trace-define (name parameter ...) body ...)
(define-syntax trace-define (syntax-rules () ((_ . definition) (define . definition))))

;; (trace-lambda name (parameter ...) body ...)
(define-syntax trace-lambda (syntax-rules () ((_ name . procedure) (lambda . procedure))))

;; (trace-let name ((parameter value) ...) body ...)
(define-syntax trace-let (syntax-rules () ((_ . loop) (let . loop))))
