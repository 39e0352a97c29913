;; === arguments
(defrel (evalo env e v)
  (conde
    ((== e '(zero)) (== v 'z))
    ((symbolo e) (membero `(,e . ,v) env))
    ((fresh (n vn) (== e `(succ ,n)) (== v `(s ,vn)) (evalo n env vn))))) ; expect: swapped-terms "`evalo` takes `env` before `e`"
;; --- fixed
(defrel (evalo env e v)
  (conde
    ((== e '(zero)) (== v 'z))
    ((symbolo e) (membero `(,e . ,v) env))
    ((fresh (n vn) (== e `(succ ,n)) (== v `(s ,vn)) (evalo env n vn)))))

;; === a field and a result, of which nothing else is known
(defrel (typeo e t)
  (conde
    ((numbero e) (== t 'int))
    ((fresh (a b ta tb)
       (== e `(cons ,a ,b))
       (== t `(pair ,ta ,tb))
       (typeo a ta)
       (typeo tb b))))) ; expect: swapped-terms "`tb` and `b`"

;; === fields
(defrel (evalo e env v)
  (conde
    ((symbolo e) (membero `(,e . ,v) env))
    ((fresh (x b) (== e `(lambda (,x) ,b)) (symbolo x) (== v `(closure ,x ,b ,env))))
    ((fresh (x b) (== e `(macro (,x) ,b)) (symbolo x) (== v `(closure ,x ,b ,env))))
    ((fresh (f a x b saved av)
       (== e `(app ,f ,a))
       (evalo f env `(closure ,x ,saved ,b)) ; expect: swapped-terms "`saved` and `b`"
       (evalo a env av)
       (evalo b `((,x . ,av) . ,saved) v)))))

;; === parameters that take turns, and recursion on the first half of a pair
(defrel (riffleo a b out)
  (conde
    ((== a '()) (== b out))
    ((fresh (x rest more) (== a `(,x . ,rest)) (== out `(,x . ,more)) (riffleo b rest more)))))
(defrel (leftmosto t x)
  (conde
    ((symbolo t) (== t x))
    ((fresh (a d) (== t `(,a . ,d)) (leftmosto a x)))))

;; === the names in a table of facts may stand in any column
(defrel (parento parent child)
  (conde
    ((== parent 'abe) (== child 'bea))
    ((== parent 'cal) (== child 'dot))))
(defrel (grandparento old young)
  (fresh (middle) (parento old middle) (parento middle young)))
(defrel (childo child parent) (parento parent child))

;; === a value without a tag of its own, which holds an expression
(defrel (evalo e env v)
  (conde
    ((symbolo e) (membero `(,e . ,v) env))
    ((fresh (es) (== e `(list . ,es)) (eval-listo es env v)))
    ((fresh (x b) (== e `(fn ,x ,b)) (== v `((fn ,x ,b) with ,env))))))
(defrel (eval-listo es env vs)
  (conde
    ((== es '()) (== vs '()))
    ((fresh (e rest v more)
       (== es `(,e . ,rest))
       (== vs `(,v . ,more))
       (evalo e env v)
       (eval-listo rest env more)))))
