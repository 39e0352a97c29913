;; Closures and short-lived pairs: lazy streams, merged as a miniKanren merges them.
(define (from n step) (lambda () (cons n (from (+ n step) step))))

(define (interleave left right)
  (lambda ()
    (let ((next (left)))
      (cons (car next) (interleave right (cdr next))))))

(define (total stream count)
  (let add ((stream stream) (count count) (sum 0))
    (if (zero? count)
        sum
        (let ((next (stream))) (add (cdr next) (- count 1) (+ sum (car next)))))))

(display (total (fold-left interleave (from 0 1) (map (lambda (n) (from n n)) (iota 8))) 5000000))
(newline)
