;;; Derived forms from the SRFIs and from other Schemes.

(define (%no-more-arguments others)
  (if (pair? others) (error 'apply "too many arguments" others) others))

(define (%record-name) (%unsupported "the name of a record type as a value"))

(define (%structure? value name size)
  (and (vector? value) (= (vector-length value) size) (eq? (vector-ref value 0) name)))

;; (define* (name parameter ... #:optional parameter ... #:key parameter ...) body ...)
(define-syntax define* (syntax-rules () ((_ . definition) (define . definition))))

;; (lambda* (parameter ... #:optional parameter ... #:key parameter ...) body ...)
(define-syntax lambda* (syntax-rules () ((_ . procedure) (lambda . procedure))))

;; (and-let* ((name value) ...) body ...)
;; Like let*, but gives #f as soon as a value is false.
(define-syntax and-let*
  (syntax-rules ()
    ((_ ()) #t)
    ((_ () . body) (let () . body))
    ((_ ((name value))) value)
    ((_ ((test))) test)
    ((_ (name)) name)
    ((_ ((name value) . more) . body) (let ((name value)) (and name (and-let* more . body))))
    ((_ ((test) . more) . body) (and test (and-let* more . body)))
    ((_ (name . more) . body) (and name (and-let* more . body)))))

;; MIT Scheme's value for no value.
(define unspecific (void))

;; (named-lambda (name parameter ...) body ...)
(define-syntax named-lambda
  (syntax-rules ()
    ((_ (name . formals) . body) (let ((name (lambda formals . body))) name))))

;; (define-integrable (name parameter ...) body ...)
(define-syntax define-integrable (syntax-rules () ((_ . definition) (define . definition))))

;; (define-inline (name parameter ...) body ...)
(define-syntax define-inline (syntax-rules () ((_ . definition) (define . definition))))

;; (define-constant name value)
(define-syntax define-constant (syntax-rules () ((_ . definition) (define . definition))))

;; (define-public name value)
(define-syntax define-public (syntax-rules () ((_ . definition) (define . definition))))

;; (letrec-values (((name ...) expression) ...) body ...)
(define-syntax letrec-values
  (syntax-rules ()
    ((_ ((formals expression) ...) . body)
     (let () (define-values formals expression) ... (let () . body)))))

;; (let-optionals arguments ((name default) ...) body ...)
(define-syntax let-optionals
  (syntax-rules ()
    ((_ arguments optionals . body) (let ((given arguments)) (%bind-optional given optionals . body)))))

;; (parameterize* ((parameter value) ...) body ...)
(define-syntax parameterize*
  (syntax-rules ()
    ((_ () . body) (let () . body))
    ((_ (first . more) . body) (parameterize (first) (parameterize* more . body)))))

;; (exclusive-cond (test body ...) ...)
(define-syntax exclusive-cond (syntax-rules () ((_ . clauses) (cond . clauses))))

;; (trace-define-syntax name transformer)
(define-syntax trace-define-syntax
  (syntax-rules ()
    ((_ . definition) (define-syntax . definition))))

;; (cut procedure argument ...)
;; A procedure of the arguments that are written <>.
(define-syntax cut (syntax-rules () ((_ . parts) (%cut #f () () () . parts))))

;; (cute procedure argument ...)
;; Like cut, but evaluates the other arguments only once.
(define-syntax cute (syntax-rules () ((_ . parts) (%cut #t () () () . parts))))

(define-syntax %cut
  (syntax-rules (<> <...>)
    ((_ early bindings formals call) (let bindings (lambda formals call)))
    ((_ early bindings (formal ...) (part ...) <...>)
     (let bindings (lambda (formal ... . others) (apply part ... others))))
    ((_ early bindings (formal ...) (part ...) <> . more)
     (%cut early bindings (formal ... slot) (part ... slot) . more))
    ((_ #f bindings formals (part ...) next . more) (%cut #f bindings formals (part ... next) . more))
    ((_ #t (binding ...) formals (part ...) next . more)
     (%cut #t (binding ... (value next)) formals (part ... value) . more))))

;; (define-condition-type name parent constructor predicate (field accessor) ...)
(define-syntax define-condition-type
  (syntax-rules ()
    ((_ name parent constructor predicate (field accessor) ...)
     (begin
       (define name (%record-type 'name #f (record-type-descriptor parent) '(field ...)))
       (define constructor (record-constructor (make-record-constructor-descriptor name #f #f)))
       (define predicate (condition-predicate name))
       (define accessor
         (condition-accessor
          name (record-accessor name (- (length '(field ...)) (length (memq 'field '(field ...)))))))
       ...))))
