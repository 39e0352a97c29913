;;; What miniKanren implementations need when they run as plain Scheme.

(define (with-output-to-string thunk)
  (let ((text #f))
    (dynamic-wind %begin-capture thunk (lambda () (set! text (%end-capture))))
    text))

(define (fxand left right) (bitwise-and left right))

(define (fxior left right) (bitwise-ior left right))

(define (fxsll number places) (arithmetic-shift number places))

(define (fxsra number places) (arithmetic-shift number (- places)))

(define (fxmax left right) (max left right))

(define (fxeven? number) (even? number))
