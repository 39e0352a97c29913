;;; What Racket adds for procedural macros.

(define (syntax? value) (%syntax? value))
(define (syntax-e syntax) (%unwrap-syntax syntax))
(define (syntax-source syntax) (car (%host 'place syntax)))
(define (syntax-line syntax) (cadr (%host 'place syntax)))
(define (syntax-column syntax) (caddr (%host 'place syntax)))
(define (raise-syntax-error who message . forms) (apply %reject-syntax who message forms))
(define (make-set!-transformer transformer) transformer)
(define (generate-temporary . model) (%temporary-like (and (pair? model) (car model))))
(define (stx->list syntax) (syntax->list syntax))
(define (stx-list? syntax) (and (syntax->list syntax) #t))
(define (stx-null? syntax) (null? (%unwrap-syntax syntax)))
(define (stx-pair? syntax) (pair? (%unwrap-syntax syntax)))
(define (stx-car syntax) (car (%unwrap-syntax syntax)))
(define (stx-cdr syntax) (cdr (%unwrap-syntax syntax)))
(define (stx-map procedure . lists) (apply map procedure (map syntax->list lists)))

(define (format-symbol pattern . parts)
  (string->symbol (apply format pattern (map syntax->datum parts))))

(define (format-id context pattern . given)
  (datum->syntax context (apply format-symbol pattern (%positional given '(#:source #:props)))))

(define (check-duplicate-identifier names)
  (and (pair? names)
       (if (ormap (lambda (other) (bound-identifier=? (car names) other)) (cdr names))
           (car names)
           (check-duplicate-identifier (cdr names)))))

;; (syntax/loc place template)
(define-syntax syntax/loc (syntax-rules () ((_ place template) #'template)))

;; (quasisyntax/loc place template)
(define-syntax quasisyntax/loc (syntax-rules () ((_ place template) #`template)))

;; (syntax-id-rules (literal ...) (pattern template) ...)
(define-syntax syntax-id-rules
  (syntax-rules ()
    ((_ literals (pattern template) ...)
     (lambda (use) (syntax-case use literals (pattern #'template) ...)))))

;; (define-syntaxes (name) transformer)
(define-syntax define-syntaxes
  (syntax-rules (values)
    ((_ (name ...) (values transformer ...)) (begin (define-syntax name transformer) ...))
    ((_ (name) transformer) (define-syntax name transformer))))

;;; syntax-parse, with the built-in syntax classes.

(define (%holds-at-depth? test depth value)
  (if (zero? depth)
      (test value)
      (andmap (lambda (item) (%holds-at-depth? test (- depth 1) item)) value)))

(define (%syntax-class name)
  (let ((test (case name
                ((id identifier) symbol?)
                ((expr) (const #t))
                ((keyword) (const #f))
                ((str string) string?)
                ((number) number?)
                ((integer exact-integer) integer?)
                ((nat exact-nonnegative-integer) exact-nonnegative-integer?)
                ((boolean) boolean?)
                ((char character) char?)
                (else (%unsupported (format "the syntax class `~a`" name))))))
    (lambda (syntax)
      (let ((value (syntax-e syntax)))
        (if (keyword? value) (eq? name 'keyword) (test value))))))

(define (%datum-test wanted) (lambda (syntax) (equal? (syntax->datum syntax) (syntax->datum wanted))))

(define (%literal-test wanted)
  (lambda (syntax) (and (identifier? syntax) (free-identifier=? syntax wanted))))

;; (syntax-parser (pattern directive ... body ...) ...)
(define-syntax syntax-parser
  (syntax-rules ()
    ((_ . clauses) (lambda (use) (syntax-parse use . clauses)))))

;; (define-syntax-parser name (pattern directive ... body ...) ...)
(define-syntax define-syntax-parser
  (syntax-rules ()
    ((_ name . clauses) (define-syntax name (syntax-parser . clauses)))))

;; (define-syntax-parse-rule (name . pattern) directive ... template)
(define-syntax define-syntax-parse-rule
  (syntax-rules ()
    ((_ (name . pattern) directive ... template)
     (define-syntax-parser name ((_ . pattern) directive ... #'template)))))

;; (define-simple-macro (name . pattern) directive ... template)
(define-syntax define-simple-macro
  (syntax-rules ()
    ((_ . definition) (define-syntax-parse-rule . definition))))
