;;; The parts of rackunit that set up and clean up. Only Racket has keywords, and in other Schemes
;;; such plain names are not offered.

(define (make-test-suite title tests #:before (before void) #:after (after void))
  (%make-suite before after (lambda () (%run-suite tests))))

;; (before setup expression ...)
(define-syntax before
  (syntax-rules ()
    ((_ setup expression ...) (around setup expression ... (void)))))

;; (after expression ... cleanup)
(define-syntax after
  (syntax-rules ()
    ((_ expression ... cleanup) (around (void) expression ... cleanup))))

;; (around setup expression ... cleanup)
(define-syntax around
  (syntax-rules ()
    ((_ setup expression ... cleanup)
     (dynamic-wind (lambda () setup) (lambda () expression ...) (lambda () cleanup)))))
