;;; Typed Racket. Types are not checked, and expand/forms/annotations.cpp takes them out of the
;;; binding forms.

(define-syntax %typed:: (syntax-rules () ((_ . declaration) (define-values () (values)))))
(define-syntax %typed:define-type (syntax-rules () ((_ . declaration) (%typed:: . declaration))))
(define-syntax %typed:define-type-alias (syntax-rules () ((_ . declaration) (%typed:: . declaration))))
(define-syntax %typed:ann (syntax-rules () ((_ value . type) value)))
(define-syntax %typed:inst (syntax-rules () ((_ value . types) value)))
(define-syntax %typed:cast (syntax-rules () ((_ value type) value)))
(define-syntax %typed:define: (syntax-rules () ((_ . form) (define . form))))
(define-syntax %typed:lambda: (syntax-rules () ((_ . form) (lambda . form))))
(define-syntax %typed:λ: (syntax-rules () ((_ . form) (lambda . form))))
(define-syntax %typed:let: (syntax-rules () ((_ . form) (let . form))))
(define-syntax %typed:let*: (syntax-rules () ((_ . form) (let* . form))))
(define-syntax %typed:struct: (syntax-rules () ((_ . form) (struct . form))))
(define-syntax %typed:define-struct: (syntax-rules () ((_ . form) (define-struct . form))))

(define-syntax %typed:make-predicate
  (syntax-rules ()
    ((_ type) (lambda (value) (%unsupported "a predicate that is made from a type")))))
(define-syntax %typed:define-predicate
  (syntax-rules ()
    ((_ name type) (define name (%typed:make-predicate type)))))

(define-syntax %typed:require/typed
  (syntax-rules ()
    ((_ source clause ...) (begin (%require-typed source clause) ...))))
(define-syntax %require-typed
  (syntax-rules ()
    ((_ source (#:opaque type predicate)) (require (only-in source predicate)))
    ((_ source (name type)) (require (only-in source name)))
    ((_ source structure) (require source))))

(define (%typed:assert value (holds? values))
  (if (holds? value) value (error "Assertion failed on" value)))
(define (%typed:index? value) (and (fixnum? value) (>= value 0)))

;;; The student languages.

(define (%student:member item items) (pair? (member item items)))
(define (%student:member? item items) (pair? (member item items)))
(define (%student:memq? item items) (pair? (memq item items)))
(define (%student:remove-all item items) (remove* (list item) items))
(define (%student:quicksort items less?) (sort items less?))
(define (%student:explode text) (map string (string->list text)))
(define (%student:implode texts) (apply string-append texts))
(define (%student:string-ith text at) (string (string-ref text at)))
(define (%student:=~ a b tolerance) (<= (abs (- a b)) tolerance))

(define-syntax %student:define-struct
  (syntax-rules ()
    ((_ name fields) (define-struct name fields #:transparent #:mutable))))

(define %posn (%record-type 'posn #t #f '(x y)))
(define (%student:make-posn x y) (%make-record %posn x y))
(define (%student:posn? value) (%record? value %posn))
(define (%student:posn-x point) (%record-ref point %posn 0))
(define (%student:posn-y point) (%record-ref point %posn 1))
