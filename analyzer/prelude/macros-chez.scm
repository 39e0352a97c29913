;;; What Chez Scheme adds for procedural macros.

;; (datum template)
(define-syntax datum (syntax-rules () ((_ template) (syntax->datum #'template))))

;; (alias name original)
(define-syntax alias
  (syntax-rules ()
    ((_ name original) (define-syntax name (make-rename-transformer #'original)))))

(define (syntax->vector syntax) (%unwrap-syntax syntax))
(define (top-level-syntax name . environment) (lambda (use) (%host 'transform name use)))
