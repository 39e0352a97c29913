;; Every expectation here is also Chez Scheme's.
(test "lists"
  (list (append '(1) '() '(2 3) 4) (reverse '(1 2 3)) (list-tail '(1 2 3) 2) (list-head '(1 2 3) 2)
        (cons* 1 2 '(3)) (last-pair '(1 2 . 3)) (caddr '(1 2 3)) (make-list 2 'a) (iota 3) (list? '(1 . 2)))
  '((1 2 3 . 4) (3 2 1) (3) (1 2) (1 2 3) (2 . 3) 3 (a a) (0 1 2) #f))
(test "searching"
  (list (memq 'b '(a b c)) (member "b" '("a" "b")) (memv 1.0 '(1 2)) (assoc '(1) '(((1) . x))) (assq 'z '((a . 1)))
        (find even? '(1 2 3)) (remove 1 '(1 2 1)) (remp odd? '(1 2 3)))
  '((b c) ("b") #f ((1) . x) #f 2 (2) (2)))
(test "folds and maps"
  (list (map + '(1 2) '(10 20)) (fold-left cons '() '(1 2)) (fold-right cons '() '(1 2))
        (andmap + '(1 2)) (ormap even? '(1 3)) (filter odd? '(1 2 3)) (apply + 1 2 '(3 4)))
  '((11 22) ((() . 1) . 2) (1 2) 2 #f (1 3) 10))
(test "sorting is stable"
  (sort (lambda (a b) (< (car a) (car b))) '((2 a) (1 b) (2 c) (1 d)))
  '((1 b) (1 d) (2 a) (2 c)))
(test "strings count characters, not bytes"
  (list (string-length "aλ😀") (string-ref "aλ😀" 2) (substring "aλ😀b" 1 3) (string->list "aλ") (string-upcase "aλ")
        (string-append "a" "" "b") (string<? "a" "ab" "b") (string->symbol "x") (char->integer #\λ))
  '(3 #\😀 "λ😀" (#\a #\λ) "AΛ" "ab" #t x 955))
(test "write and display"
  (list (format "~s ~a" "a\"b" "c") (format "~s" '(#\space #\a |a b| +a ->x 'q #(1 (2 . 3)))) (format "~a~%" ''a))
  '("\"a\\\"b\" c" "(#\\space #\\a a\\x20;b \\x2B;a ->x (quote q) #(1 (2 . 3)))" "'a\n"))
(test "string ports" (call-with-string-output-port (lambda (port) (write "a" port) (newline port))) "\"a\"\n")
(test "vectors and boxes"
  (let ((items (make-vector 2 0)) (cell (box 1)))
    (vector-set! items 1 'b)
    (set-box! cell items)
    (list (vector->list (unbox cell)) (vector-map + '#(1 2) '#(3 4)) (equal? items (vector 0 'b))))
  '((0 b) #(4 6) #t))
(test "hash tables"
  (let ((table (make-eq-hashtable)))
    (hashtable-set! table 'a 1)
    (hashtable-update! table 'a add1 0)
    (list (hashtable-ref table 'a #f) (hashtable-ref table 'b 'none) (hashtable-size table)))
  '(2 none 1))
(test "a generated symbol is known as one" (map gensym? (list (gensym) 'g0 "g0")) '(#t #f #f))
(test "a generated symbol is like no other" (let ((name (gensym))) (eq? name (string->symbol (symbol->string name)))) #f)
(test "a letter's other case may be longer, or depend on its place"
  (list (string-upcase "straße") (string-downcase "ΑΣ ΑΣΑ") (string-foldcase "Maß"))
  '("STRASSE" "ας ασα" "mass"))
(test "control characters in a written string" (format "~s" "\x1;\t\x7f;\"") "\"\\x1;\\t\\x7F;\\\"\"")
(test "enumerations"
  (let* ((all (make-enumeration '(a b c))) (some ((enum-set-constructor all) '(c a))))
    (list (enum-set->list some) (enum-set->list (enum-set-complement some)) ((enum-set-indexer all) 'c) (enum-set-subset? some all)))
  '((a c) (b) 2 #t))
(define (refuses? thunk) (guard (raised (#t #t)) (thunk) #f))
(test "lists of different lengths, and other bad arguments, are errors"
  (map refuses? (list (lambda () (map + '(1) '(1 2))) (lambda () (for-each + '(1) '())) (lambda () (fold-right + 0 '(1) '()))
                      (lambda () (exact-integer-sqrt -4)) (lambda () (boolean=? 1 1)) (lambda () (expt 0 -1/2))))
  '(#t #t #t #t #t #t))
(test "exact and inexact numbers together"
  (list (expt 4 1/2) (expt 1 2.0) (expt 0 1/2) (/ 0 2.0) (- 0 0.0) (lcm 0 2.0) (modulo 2.0 1) (quotient 2.0 -4))
  '(2.0 1.0 0 0.0 -0.0 0.0 0 -0.0))
(test "a promise is a procedure" (list (procedure? (delay 1)) ((delay 2)) (force (lambda () 3))) '(#t 2 3))
(test "settings" (list (optimize-level) (parameterize ((pretty-initial-indent 4)) (pretty-initial-indent))) '(0 4))
(test "pairs and strings keep their places in a table through collections"
  (let ((table (make-eq-hashtable)) (keys (cons (string #\a) (map list (iota 2000)))))
    (for-each (lambda (key) (hashtable-set! table key key) (make-vector 500 0)) keys)
    (list (hashtable-size table) (for-all (lambda (key) (eq? key (hashtable-ref table key #f))) keys)
          (hashtable-contains? table (list 1))))
  '(2001 #t #f))
