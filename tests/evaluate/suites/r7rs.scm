;; Every expectation here is also that of `guile --r7rs`.
(import (scheme base))
(test "the target of a copy comes first"
  (let ((text (string-copy "abcde")) (bytes (bytevector 1 2 3)))
    (string-copy! text 1 "12345" 0 2)
    (bytevector-copy! bytes 0 (bytevector 7 8 9) 1 3)
    (list text (bytevector-u8-ref bytes 0)))
  '("a12de" 8))
(test "the shortest list ends a map" (list (map + '(1 2 3) '(10 20)) (vector-map + '#(1) '#(1 2))) '((11 22) #(2)))
(test "escapes between bars" (map symbol->string '(|a\x41;b| |a\tb| |a b|)) '("aAb" "a\tb" "a b"))
