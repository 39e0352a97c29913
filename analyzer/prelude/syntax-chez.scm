;;; Derived forms of Chez Scheme, and its settings that change no value.

;; (record-case expression ((tag ...) (parameter ...) body ...) ... (else body ...))
(define-syntax record-case
  (syntax-rules (else)
    ((_ expression (tags formals . body) ... (else . otherwise))
     (let ((record expression))
       (case (car record)
         (tags (apply (lambda formals . body) (cdr record))) ...
         (else . otherwise))))
    ((_ expression clause ...) (record-case expression clause ... (else (void))))))

(define (collect . generations) (void))
