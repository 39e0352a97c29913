;; Records and data that survives collections: a persistent search tree.
(define-record-type node (fields key left right))

(define (insert tree key)
  (cond ((not tree) (make-node key #f #f))
        ((< key (node-key tree)) (make-node (node-key tree) (insert (node-left tree) key) (node-right tree)))
        ((> key (node-key tree)) (make-node (node-key tree) (node-left tree) (insert (node-right tree) key)))
        (else tree)))

(define (size tree) (if tree (+ 1 (size (node-left tree)) (size (node-right tree))) 0))

(display (do ((n 0 (+ n 1))
              (key 1 (modulo (* key 48271) 2147483647))
              (tree #f (insert tree (modulo key 100000))))
             ((= n 400000) (size tree))))
(newline)
