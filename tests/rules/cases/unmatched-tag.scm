;; === a tag that was renamed in one place
(defrel (evalo e env v)
  (conde
    ((symbolo e) (membero `(,e . ,v) env))
    ((fresh (x b) (== e `(lambda (,x) ,b)) (== v `(procedure ,x ,b ,env))))
    ((fresh (f a x b saved av)
       (== e `(app ,f ,a))
       (evalo f env `(closure ,x ,b ,saved)) ; expect: unmatched-tag "`closure` is matched but never built, and `procedure` is built but never matched"
       (evalo a env av)
       (evalo b `((,x . ,av) . ,saved) v)))))

;; === the same, with a test that still expects the old tag
(defrel (evalo e v)
  (conde
    ((fresh (b) (== e `(delay ,b)) (== v `(promise ,b)))) ; expect: unmatched-tag "`thunk` is matched but never built"
    ((fresh (a b) (== e `(force ,a)) (evalo a `(thunk ,b)) (evalo b v)))))
(test "delay" (run 1 (q) (evalo '(delay x) q)) '((thunk x)))

;; === a new form that is built and not handled
(defrel (evalo e k v)
  (conde
    ((numbero e) (continueo k e v))
    ((fresh (a) (== e `(inc ,a)) (evalo a `(inc-k ,k) v)))
    ((fresh (a) (== e `(neg ,a)) (evalo a `(neg-k ,k) v)))
    ((fresh (a b) (== e `(seq ,a ,b)) (evalo a `(seq-k ,b ,k) v))))) ; expect: unmatched-tag "`seq-k` is built but never matched"
(defrel (continueo k n v)
  (conde
    ((== k 'done) (== v n))
    ((fresh (next) (== k `(inc-k ,next)) (continueo next `(s ,n) v)))
    ((fresh (next) (== k `(neg-k ,next)) (continueo next `(minus ,n) v)))))

;; === results that only queries look at, and forms that only queries supply
(defrel (evalo e v)
  (conde
    ((numbero e) (== v `(num ,e)))
    ((fresh (a n) (== e `(box ,a)) (== v `(boxed ,n)) (evalo a `(num ,n))))
    ((fresh (a b) (== e `(cons ,a ,b)) (== v `(pair ,a ,b))))))

;; === unknown code may handle it
(defrel (evalo e k v handle)
  (conde
    ((numbero e) (continueo k e v handle))
    ((fresh (a) (== e `(inc ,a)) (evalo a `(inc-k ,k) v handle)))
    ((fresh (a) (== e `(neg ,a)) (evalo a `(neg-k ,k) v handle)))
    ((fresh (a b) (== e `(seq ,a ,b)) (evalo a `(seq-k ,b ,k) v handle)))))
(defrel (continueo k n v handle)
  (conde
    ((handle k n v))
    ((fresh (next) (== k `(inc-k ,next)) (continueo next `(s ,n) v handle)))
    ((fresh (next) (== k `(neg-k ,next)) (continueo next `(minus ,n) v handle)))))
