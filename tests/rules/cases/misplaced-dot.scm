;; === recursion on the last item
(defrel (lasto l x)
  (conde
    ((== l `(,x)))
    ((fresh (a d) (== l `(,a ,d)) (lasto d x))))) ; expect: misplaced-dot "is a dot missing"
(defrel (alleno l)
  (conde
    ((== l '()))
    ((fresh (d) (== l (list 1 d)) (alleno d))))) ; expect: misplaced-dot
;; --- fixed
(defrel (lasto l x)
  (conde
    ((== l `(,x)))
    ((fresh (a d) (== l `(,a . ,d)) (lasto d x)))))
(defrel (alleno l)
  (conde
    ((== l '()))
    ((fresh (d) (== l (cons 1 d)) (alleno d)))))

;; === an entry that is built in one way and taken apart in another
(defrel (lookupo x env v)
  (fresh (y w rest)
    (== env `((,y . ,w) . ,rest))
    (conde ((== x y) (== v w))
           ((=/= x y) (lookupo x rest v)))))
(defrel (evalo e env v)
  (conde
    ((symbolo e) (lookupo e env v))
    ((fresh (x b) (== e `(lambda (,x) ,b)) (== v `(closure ,x ,b ,env))))
    ((fresh (f a x b env2 av)
       (== e `(,f ,a))
       (evalo f env `(closure ,x ,b ,env2))
       (evalo a env av)
       (evalo b `((,x ,av) . ,env2) v))))) ; expect: misplaced-dot "`av` is an item here"

;; === a stray dot among cases that have fields
(defrel (formo e)
  (conde
    ((symbolo e))
    ((fresh (a) (== e `(car ,a)) (formo a)))
    ((fresh (a) (== e `(not ,a)) (formo a)))
    ((fresh (a b) (== e `(and ,a ,b)) (formo a) (formo b)))
    ((fresh (a b) (== e `(or ,a . ,b)) (formo a) (formo b))))) ; expect: misplaced-dot "a dot too many"
;; --- fixed
(defrel (formo e)
  (conde
    ((symbolo e))
    ((fresh (a) (== e `(car ,a)) (formo a)))
    ((fresh (a) (== e `(not ,a)) (formo a)))
    ((fresh (a b) (== e `(and ,a ,b)) (formo a) (formo b)))
    ((fresh (a b) (== e `(or ,a ,b)) (formo a) (formo b)))))

;; === trees, nested lists and tails on purpose
(defrel (treeo t)
  (conde
    ((== t '()))
    ((fresh (l r) (== t `(,l ,r)) (treeo l) (treeo r)))))
(defrel (formo e)
  (conde
    ((symbolo e))
    ((fresh (a) (== e `(begin ,a)) (formo a)))
    ((fresh (a b rest) (== e `(begin ,a ,b . ,rest)) (formo a) (formo `(begin ,b . ,rest))))))

;; === one of two lists that go in step
(defrel (findo x table v)
  (fresh (y names w values)
    (== table `((,y ,names) (,w . ,values))) ; expect: misplaced-dot "`names` is an item here"
    (conde ((== x y) (== v w))
           ((=/= x y) (findo x `(,names ,values) v)))))
