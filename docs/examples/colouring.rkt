#lang racket
;; Colour a map so that no neighbours match. Ordinary Racket builds the goals.
(require minikanren rackunit)

(defrel (colouro colour)
  (conde
    ((== colour 'red))
    ((== colour 'green))
    ((== colour 'blue))))

;; The goal that holds when `relation` holds of every item.
(define (for-every relation items)
  (if (null? items)
      (== #t #t)
      (fresh ()
        (relation (car items))
        (for-every relation (cdr items)))))

(defrel (australiao wa nt sa q nsw v)
  (for-every (lambda (border) (=/= (car border) (cadr border)))
             `((,wa ,nt) (,wa ,sa) (,nt ,sa) (,nt ,q) (,sa ,q)
               (,sa ,nsw) (,sa ,v) (,q ,nsw) (,nsw ,v)))
  (for-every colouro (list wa nt sa q nsw v)))

(run 1 (wa nt sa q nsw v) (australiao wa nt sa q nsw v))

(check-equal? (length (run* (wa nt sa q nsw v) (australiao wa nt sa q nsw v))) 6)
