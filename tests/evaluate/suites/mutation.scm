;; Every expectation here is also Chez Scheme's.
(define written '(a b))
(test "a constant keeps what it is given across collections"
  (begin (set-car! written (list 'new (number->string 1)))
         (do ((n 0 (+ n 1))) ((= n 4)) (make-vector 100000 n))
         written)
  '((new "1") b))
(define (ring . items) (set-cdr! (last-pair items) items) items)
(test "circular lists"
  (list (list? (ring 1 2)) (guard (raised (#t 'error)) (length (ring 1))) (equal? (ring 1 2) (ring 1 2 1 2)) (equal? (ring 1) (ring 1 2)))
  '(#f error #t #f))
(test "the search sees a pair change at the goal's own turn"
  (let ((cell (list 0)))
    (run 3 (q) (let again () (conde ((project () (begin (set-car! cell (+ (car cell) 1)) (== q (car cell))))) ((again)))))
    cell)
  '(3))
(test "characters of any width go into a string"
  (let ((text (make-string 3 #\a))) (string-set! text 1 #\λ) (string-set! text 0 #\𝔸) (string-set! text 1 #\b) (list text (string-length text)))
  '("𝔸ba" 3))
(test "bytevectors"
  (let ((bytes (string->utf8 "aλ"))) (bytevector-u8-set! bytes 0 98) (list bytes (utf8->string bytes)))
  '(#vu8(98 206 187) "bλ"))
(test "a table finds its keys after they have moved"
  (let ((table (make-eq-hashtable)) (keys (map vector (iota 500))))
    (for-each (lambda (key) (hashtable-set! table key (vector-ref key 0))) keys)
    (do ((n 0 (+ n 1))) ((= n 4)) (make-vector 100000 n))
    (for-each (lambda (key) (if (odd? (vector-ref key 0)) (hashtable-delete! table key))) keys)
    (list (hashtable-size table) (apply + (map (lambda (key) (hashtable-ref table key 0)) keys))))
  '(250 62250))
(test "keys with one hash code stay apart"
  (let ((table (make-hashtable (lambda (key) 1) equal?)))
    (hashtable-set! table '(a) 1) (hashtable-set! table '(b) 2) (hashtable-update! table (list 'a) add1 0)
    (list (hashtable-ref table '(a) #f) (hashtable-ref table '(b) #f) (hashtable-size table)))
  '(2 2 2))
(test "a record type extends another, through protocols"
  (let* ((point (make-record-type-descriptor 'point #f #f #f #f '#((mutable x))))
         (tall (make-record-type-descriptor 'tall point #f #f #f '#((immutable height))))
         (doubling (make-record-constructor-descriptor point #f (lambda (new) (lambda (x) (new (* 2 x))))))
         (made ((record-constructor (make-record-constructor-descriptor tall doubling (lambda (new) (lambda (x) ((new x) 9))))) 4)))
    (list ((record-predicate point) made) ((record-accessor point 0) made) ((record-accessor tall 0) made)))
  '(#t 8 9))
(test "reading from a string"
  (let* ((port (open-input-string "(a . \"b\") 12 x")) (first (read port)) (second (read port)) (gap (read-char port)))
    (list first second gap (get-line port)))
  '((a . "b") 12 #\space "x"))
