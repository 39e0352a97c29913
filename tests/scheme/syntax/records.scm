;; Records of R6RS. The expected values are those of Chez Scheme.

(define-record-type point (fields x (mutable y)))
(define-record-type pixel (parent point) (fields colour))
(test "a parent"
  (let ((p (make-pixel 1 2 'red)))
    (point-y-set! p 3)
    (list (point? p) (pixel? (make-point 1 2)) (point-y p) (pixel-colour p)))
  '(#t #f 3 red))

(define-record-type diagonal (parent point) (fields sum)
  (protocol (lambda (parent) (lambda (n) ((parent n n) (+ n n))))))
(define-record-type labelled (parent diagonal) (fields label)
  (protocol (lambda (parent) (lambda (label) ((parent 4) label)))))
(test "protocols"
  (let ((p (make-labelled 'a))) (list (point-x p) (diagonal-sum p) (labelled-label p)))
  '(4 8 a))

(test "a descriptor" ((record-accessor (record-type-descriptor point) 1) (make-point 1 2)) 2)

(define-condition-type &stuck &error make-stuck stuck? (goal stuck-goal) (depth stuck-depth))
(test "a condition type"
  (guard (e ((stuck? e) (list (error? e) (stuck-depth e)))) (raise (make-stuck 'g 3)))
  '(#t 3))

(define-record-type (&lost make-lost lost?) (parent &condition) (fields where) (sealed #t))
(test "a parent that is built in"
  (list (condition? (make-lost 1)) (&lost-where (make-lost 1))
        (record-type-sealed? (record-type-descriptor &lost)))
  '(#t 1 #t))

(define-structure (span start end) ((size (- end start))))
(test "a structure is a vector"
  (let ((s (make-span 1 3))) (set-span-start! s 0) (list s (span? s) (span? '#(span)) (span-size s)))
  '(#(span 0 3 2) #t #f 2))

(define-enumeration suit (clubs hearts spades) suits)
(test "an enumeration"
  (list (suit hearts) (enum-set->list (enum-set-complement (suits spades clubs))))
  '(hearts (hearts)))
