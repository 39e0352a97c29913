;; Continuations: a walk of a tree that hands over one leaf at a time.
(define (leaves-of tree)
  (define return #f)
  (define (walk tree)
    (if (pair? tree)
        (begin (walk (car tree)) (walk (cdr tree)))
        (call/cc (lambda (rest) (set! resume rest) (return tree)))))
  (define resume (lambda (ignored) (walk tree) (return #f)))
  (lambda () (call/cc (lambda (caller) (set! return caller) (resume #f)))))

(define (full depth) (if (zero? depth) 1 (let ((half (full (- depth 1)))) (cons half half))))

(display (let ((next (leaves-of (full 19))))
           (let add ((sum 0)) (let ((leaf (next))) (if leaf (add (+ sum leaf)) sum)))))
(newline)
