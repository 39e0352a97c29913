;; Every expectation here is also MIT Scheme's, which `unspecific` shows to be meant.
(define (Ignore x) unspecific)
(define (Double n) (* 2 N))
(test "names are folded" (list (DOUBLE 2) (eq? 'Tea 'tea) (symbol->string 'Tea) (symbol->string '|Tea|) "Tea" #\T)
  '(4 #t "tea" "Tea" "Tea" #\T))
(test "the shortest list ends a map" (map + '(1 2) '(1)) '(2))
