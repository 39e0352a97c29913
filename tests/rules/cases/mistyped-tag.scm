;; === a tag that its clause takes apart and builds again
(defrel (mirroro t out)
  (conde
    ((fresh (x) (== t `(leaf ,x)) (== out `(leaf ,x))))
    ((fresh (l r ml mr)
       (== t `(node ,l ,r))
       (== out `(nod ,mr ,ml)) ; expect: mistyped-tag "`nod` stands only here, and `node` on line 5"
       (mirroro l ml)
       (mirroro r mr)))))
;; --- fixed
(defrel (mirroro t out)
  (conde
    ((fresh (x) (== t `(leaf ,x)) (== out `(leaf ,x))))
    ((fresh (l r ml mr)
       (== t `(node ,l ,r))
       (== out `(node ,mr ,ml))
       (mirroro l ml)
       (mirroro r mr)))))

;; === a constant, and a symbol in a constraint
(defrel (typeo e t)
  (conde
    ((numbero e) (== t 'int))
    ((== e `(quote ,t)) (absento 'clossure t)) ; expect: mistyped-tag "did you mean `closure`"
    ((fresh (b) (== e `(thunk ,b)) (== t `(closure ,b))))
    ((fresh (b) (== e `(force ,b)) (typeo b `(closure ,t))))
    ((fresh (a b) (== e `(+ ,a ,b)) (== t 'int) (typeo a 'int) (typeo b 'itn))))) ; expect: mistyped-tag "did you mean `int`"

;; === a pattern that the queries spell otherwise
(defrel (sizeo e n)
  (conde
    ((symbolo e) (== n 'z))
    ((fresh (x b m) (== e `(lamda (,x) ,b)) (== n `(s ,m)) (sizeo b m))))) ; expect: mistyped-tag "`lambda` on line"
(run* (q) (sizeo '(lambda (x) x) q))
(run* (q) (sizeo '(lambda (y) x) q))

;; === a slip in a loaded file shows at the query
(load "size.scm")
(run* (q) (sizeo '(lambda (x) x) q)) ; expect: mistyped-tag "disagrees with `lamda` on line 4 of size.scm"
;; --- file size.scm
(defrel (sizeo e n)
  (conde
    ((symbolo e) (== n 'z))
    ((fresh (x b m) (== e `(lamda (,x) ,b)) (== n `(s ,m)) (sizeo b m)))))

;; === names that differ on purpose
(defrel (formo e)
  (conde
    ((symbolo e))
    ((fresh (a) (== e `(inl ,a)) (formo a)))
    ((fresh (a) (== e `(inr ,a)) (formo a)))
    ((fresh (a) (== e `(car ,a)) (formo a)))
    ((fresh (a) (== e `(cadr ,a)) (formo a)))
    ((fresh (a) (== e `(cdar ,a)) (formo a)))
    ((fresh (a b) (== e `(let ,a ,b)) (formo b)))
    ((fresh (a b) (== e `(let* ,a ,b)) (formo b)))))
(run 1 (q) (formo '(let () (inl (inl (cadr x))))))
(defrel (parento a b)
  (conde
    ((== a 'tom) (== b 'ann))
    ((== a 'tom) (== b 'anna))
    ((== a 'tim) (== b 'tom))))
(defrel (readbacko neutral e)
  (fresh (x) (== neutral `(NVar ,x)) (== e `(Var ,x))))

;; === a declared tag is meant
;; relata: type tree = leaf | (node ,tree)
;; relata: type copy = leaf | (nod ,copy)
(defrel (copyo t out)
  (conde
    ((== t 'leaf) (== out 'leaf))
    ((fresh (l ml) (== t `(node ,l)) (== out `(nod ,ml)) (copyo l ml)))))
