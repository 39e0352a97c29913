;;; What procedural macros use. A syntax object is wrapped, or is ordinary data with wrapped parts.
;;; The procedures here call on the expander, so they exist only where macros are run.

(define (%macro-runner transformer)
  (if (not (procedure? transformer)) (%unsupported "a macro that is no procedure"))
  (lambda () (%host 'finish (transformer (%host 'use)))))

;; Each clause is the number of a pattern, and a procedure of its variables that gives a thunk or #f.
(define (%syntax-case input . clauses)
  (let ((input (if (%syntax? input) input (%host 'wrap #f input))))
    (let next ((clauses clauses))
      (if (null? clauses)
          (%reject-syntax #f "this matches none of the macro's patterns" input)
          (let ((chosen (%try-syntax-clause input (car clauses))))
            (if chosen (chosen) (next (cdr clauses))))))))

(define (%try-syntax-clause input clause)
  (let ((parts (%host 'match (car clause) input))) (and parts (apply (cdr clause) parts))))

(define (%fill-template number . parts) (apply %host 'fill number parts))

(define (%reject-syntax who message . forms)
  (%host 'reject
         (apply string-append
                (if who (format "~a: " (syntax->datum who)) "")
                (format "~a" message)
                (map (lambda (form) (if form (format ": `~s`" (syntax->datum form)) "")) forms))))

(define (syntax-violation who message . forms) (apply %reject-syntax who message forms))
(define (identifier? value) (and (%syntax? value) (%host 'identifier? value)))
(define (syntax->datum syntax) (%host 'strip syntax))
(define (datum->syntax context datum . place) (%host 'wrap context datum))
(define (syntax-object->datum syntax) (syntax->datum syntax))
(define (datum->syntax-object context datum . place) (datum->syntax context datum))
(define (bound-identifier=? left right) (%host 'same-binder? left right))
(define (free-identifier=? left right) (%host 'same-meaning? left right))
(define (literal-identifier=? left right) (free-identifier=? left right))
(define (make-variable-transformer transformer) transformer)
(define (%unwrap-syntax syntax) (if (%syntax? syntax) (%host 'unwrap syntax) syntax))

(define (syntax->list syntax)
  (let ((items (%unwrap-syntax syntax)))
    (cond ((null? items) items)
          ((pair? items)
           (let ((others (syntax->list (cdr items)))) (and others (cons (car items) others))))
          (else #f))))

(define (%temporary-like model)
  (%host 'temporary
         (cond ((symbol? model) model) ((identifier? model) (syntax->datum model)) (else 'temp))))

(define (generate-temporaries models) (map %temporary-like (syntax->list models)))

(define (make-rename-transformer target)
  (lambda (use)
    (syntax-case use (set!)
      ((set! name value) #`(set! #,target value))
      ((name . arguments) #`(#,target . arguments))
      (name target))))

;;; Macros that work on plain data. They see a name as a symbol if it was written beside the use.

(define (%opened syntax use)
  (let ((part (%unwrap-syntax syntax)))
    (cond ((pair? part) (cons (%opened (car part) use) (%opened (cdr part) use)))
          ((vector? part) (vector-map (lambda (item) (%opened item use)) part))
          ((not (symbol? part)) part)
          ((bound-identifier=? syntax (datum->syntax use part)) part)
          (else syntax))))

(define (%keyword-of use) (if (identifier? use) use (car (%unwrap-syntax use))))
(define (%introduced datum) (datum->syntax #f datum))

(define (%comparer context)
  (lambda (left right)
    (let ((left (datum->syntax context left)) (right (datum->syntax context right)))
      (and (identifier? left) (identifier? right) (free-identifier=? left right)))))

(define (er-macro-transformer transformer)
  (lambda (use)
    (let ((context (%keyword-of use)))
      (datum->syntax context (transformer (%opened use context) %introduced (%comparer context))))))

(define (ir-macro-transformer transformer)
  (lambda (use)
    (transformer (%opened use #f)
                 (lambda (datum) (datum->syntax (%keyword-of use) datum))
                 (%comparer #f))))

;; A syntactic environment is an identifier, or #f for that of the macro.
(define (sc-macro-transformer transformer)
  (lambda (use) (transformer (%opened use (%keyword-of use)) (%keyword-of use))))

(define (rsc-macro-transformer transformer)
  (lambda (use)
    (datum->syntax (%keyword-of use) (transformer (%opened use (%keyword-of use)) #f))))

(define (close-syntax form environment) (%opened (datum->syntax environment form) (%temporary-like #f)))

(define (make-syntactic-closure environment free form)
  (if (null? free) (close-syntax form environment) (%unsupported "a syntactic closure with free names")))

(define (strip-syntax form) (syntax->datum form))

(define (%unhygienic-transformer transformer)
  (lambda (use)
    (datum->syntax (%keyword-of use) (apply transformer (cdr (syntax->datum use))))))

;; (define-macro (name parameter ...) body ...)
;; Defines a macro that is a procedure on plain data, and is not hygienic.
(define-syntax define-macro
  (syntax-rules ()
    ((_ (name . formals) . body) (define-macro name (lambda formals . body)))
    ((_ name procedure) (define-syntax name (%unhygienic-transformer procedure)))))

;; (defmacro name (parameter ...) body ...)
(define-syntax defmacro
  (syntax-rules ()
    ((_ name formals . body) (define-macro name (lambda formals . body)))))

;; (with-syntax ((pattern value) ...) body ...)
;; Binds pattern variables, in a macro.
(define-syntax with-syntax
  (syntax-rules ()
    ((_ ((pattern value) ...) . body)
     (syntax-case (list value ...) () ((pattern ...) (let () . body))))))

;; (with-syntax* ((pattern value) ...) body ...)
(define-syntax with-syntax*
  (syntax-rules ()
    ((_ () . body) (let () . body))
    ((_ (first . more) . body) (with-syntax (first) (with-syntax* more . body)))))

;; (with-implicit (model name ...) body ...)
(define-syntax with-implicit
  (syntax-rules ()
    ((_ (model name ...) . body) (with-syntax ((name (datum->syntax #'model 'name)) ...) . body))))

;; (syntax-rules (literal ...) (pattern template) ...)
;; A macro that is given by patterns and templates.
(define-syntax syntax-rules
  (syntax-rules ()
    ((_ (literal ...) ((keyword . pattern) fender ... template) ...)
     (lambda (use) (syntax-case use (literal ...) ((_ . pattern) fender ... #'template) ...)))))

;; (identifier-syntax template)
;; A macro whose bare name stands for the template.
(define-syntax identifier-syntax
  (syntax-rules (set!)
    ((_ template)
     (lambda (use)
       (syntax-case use (set!)
         ((set! name value) (syntax-violation #'name "this macro cannot be assigned to"))
         ((name . arguments) #'(template . arguments))
         (name #'template))))
    ((_ (name template) ((set! target value) assignment))
     (lambda (use)
       (syntax-case use (set!)
         ((set! target value) #'assignment)
         ((name . arguments) #'(template . arguments))
         (name #'template))))))

;; (syntax-error message form ...)
;; Says that a macro is used wrongly.
(define-syntax syntax-error
  (syntax-rules ()
    ((_ first . others) (%syntax-error 'first (lambda () (list first . others)) 'others))))

;; In R7RS this is a form whose first part is the message, and in Chez Scheme a procedure.
(define (%syntax-error first arguments others)
  (if (string? first)
      (apply %reject-syntax #f first others)
      (let ((given (arguments)))
        (%reject-syntax #f (apply string-append (if (null? (cdr given)) '("invalid syntax") (cdr given)))
                        (car given)))))

;; (define-syntax-parameter name transformer)
(define-syntax define-syntax-parameter
  (syntax-rules ()
    ((_ name transformer) (define-syntax name transformer))))

;; (syntax-parameterize ((name transformer) ...) body ...)
(define-syntax syntax-parameterize
  (syntax-rules ()
    ((_ . form) (fluid-let-syntax . form))))
