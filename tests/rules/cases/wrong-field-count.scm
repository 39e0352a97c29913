;; === a field that was added in all places but one
(defrel (evalo e env v)
  (conde
    ((symbolo e) (membero `(,e . ,v) env))
    ((fresh (x body) (== e `(lambda (,x) ,body)) (== v `(closure ,x ,body ,env))))
    ((fresh (x body) (== e `(macro (,x) ,body)) (== v `(closure ,x ,body ,env))))
    ((fresh (f a x body va)
       (== e `(app ,f ,a))
       (evalo f env `(closure ,x ,body)) ; expect: wrong-field-count "`closure` has 2 fields here, and 3 on lines 4 and 5"
       (evalo a env va)
       (evalo body `((,x . ,va) . ,env) v)))))
;; --- fixed
(defrel (evalo e env v)
  (conde
    ((symbolo e) (membero `(,e . ,v) env))
    ((fresh (x body) (== e `(lambda (,x) ,body)) (== v `(closure ,x ,body ,env))))
    ((fresh (x body) (== e `(macro (,x) ,body)) (== v `(closure ,x ,body ,env))))
    ((fresh (f a x body va)
       (== e `(app ,f ,a))
       (evalo f env `(closure ,x ,body ,env))
       (evalo a env va)
       (evalo body `((,x . ,va) . ,env) v)))))

;; === two places, and nothing to say which is right
(defrel (valueo e v)
  (conde
    ((fresh (a b) (== e `(cons ,a ,b)) (== v `(pair ,a ,b))))
    ((fresh (p) (== e `(car ,p)) (valueo p `(pair ,v)))))) ; expect: wrong-field-count "and 2 on line 3; one of the two is wrong"

;; === an extra field, against the queries
(defrel (typeo env e t)
  (conde
    ((numbero e) (== t 'int))
    ((fresh (a b) (== e `(+ ,a ,b ,env)) (== t 'int) (typeo env a t) (typeo env b t))))) ; expect: wrong-field-count "3 fields here, and 2"
(run* (q) (typeo '() '(+ 1 (+ 2 3)) q))
(run* (q) (typeo '() '(+ 1 2) q))
;; --- fixed
(defrel (typeo env e t)
  (conde
    ((numbero e) (== t 'int))
    ((fresh (a b) (== e `(+ ,a ,b)) (== t 'int) (typeo env a t) (typeo env b t)))))
(run* (q) (typeo '() '(+ 1 (+ 2 3)) q))
(run* (q) (typeo '() '(+ 1 2) q))

;; === several lengths on purpose
(defrel (formo e)
  (conde
    ((numbero e))
    ((fresh (a) (== e `(- ,a)) (formo a)))
    ((fresh (a b) (== e `(- ,a ,b)) (formo a) (formo b)))))
(run 1 (q) (formo '(- 1 2)))
(defrel (stripo k out)
  (conde
    ((== k 'done) (== out k))
    ((fresh (x next note rest)
       (== k `(frame ,x ,next ,note))
       (== out `(frame ,x ,rest))
       (stripo next rest)))))
