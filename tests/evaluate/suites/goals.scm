;; Every expectation here is also faster-minikanren's.
(defrel (amongo item items)
  (fresh (head tail) (== items `(,head . ,tail)) (conde ((== item head)) ((amongo item tail)))))

(test "Scheme finds a variable, not its value, outside project"
  (let ((kind (lambda (term out) (if (pair? term) (== out 'pair) (== out 'variable)))))
    (run* (q) (fresh (head) (== `(,head) '((1))) (conde ((kind head q))))))
  '(variable))

(define (kindo term out) (conde ((if (pair? term) (== out 'pair) (== out 'variable)))))
(test "and so does a relation that it is passed to"
  (run* (q) (fresh (head) (== `(,head) '((1))) (kindo head q)))
  '(variable))

(test "a goal's arguments are evaluated even when an earlier goal fails"
  (guard (raised (#t 'raised)) (run* (q) fail (== q (car '()))))
  'raised)

(test "a branch that never gets its turn raises nothing"
  (run 1 (q) (conde ((== q 1)) ((== q (car '())))))
  '(1))

(test "nor does its endless Scheme matter"
  (run 1 (q) (conde ((== q 1)) ((let spin () (spin)))))
  '(1))

(test "side effects happen once, in the order of the turns"
  (let* ((log '())
         (noteo (lambda (what) (fresh () (begin (set! log (cons what log)) succeed))))
         (answers (run 2 (q) (conde ((noteo 'a) (noteo 'b) (== q 1)) ((noteo 'c) (== q 2)) ((noteo 'd) (noteo 'e) (noteo 'f))))))
    (list answers (reverse log)))
  '((1 2) (a b c)))

(test "a query inside a query"
  (run* (q) (fresh (n) (amongo n '(1 2)) (=/= q 0) (project (n) (== q (run* (m) (amongo m (iota n)))))))
  '((0) (0 1)))

(test "the older variable stands for both"
  (run* (a b c) (fresh (x y) (== b y) (== x a) (=/= `(,c ,c) `(,x ,y))))
  '(((_.0 _.1 _.2) (=/= ((_.0 _.1) (_.0 _.2))))))

(define (whicho q) (conde ((== q 'first))))
(defrel (calls-whicho q) (whicho q))
(test "before a redefinition" (run* (q) (calls-whicho q)) '(first))
(define (whicho q) (conde ((== q 'second))))
(test "and after it" (run* (q) (calls-whicho q)) '(second))

(defrel (differs-from-allo item others)
  (conde ((== others '()))
         ((fresh (head tail) (== others `(,head . ,tail)) (=/= item head) (differs-from-allo item tail)))))
(test "constraints survive a long deterministic run, and a choice after it"
  (run* (q) (differs-from-allo q (iota 30000)) (differs-from-allo q '(a)) (amongo q '(5 a b 29999 30000)))
  '(b 30000))

(test "of two equivalent disequalities, the one that Chez Scheme prints"
  (run* (q) (fresh (a b c) (== q (list a b c a)) (=/= (list c b) (list b a)) (=/= (list b c) (list a a))))
  '(((_.0 _.1 _.2 _.0) (=/= ((_.0 _.1) (_.0 _.2))))))
