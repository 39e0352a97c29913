;; === conde
;; relata: type expr = ,number | nil | (neg ,expr) | (add ,expr ,expr)
;; relata: signature (expr any)
(defrel (sizeo expr n) ; expect: missing-case "no clause in which `expr` is `,number` and `(add ,expr ,expr)`"
  (conde
    ((== expr 'nil) (== n 'z))
    ((fresh (a) (== expr `(neg ,a)) (sizeo a n)))))
;; --- fixed
;; relata: type expr = ,number | nil | (neg ,expr) | (add ,expr ,expr)
;; relata: signature (expr any)
(defrel (sizeo expr n)
  (conde
    ((== expr 'nil) (== n 'z))
    ((fresh (a) (== expr `(neg ,a)) (sizeo a n)))
    ((numbero expr) fail)
    ((fresh (expr2 expr3) (== expr `(add ,expr2 ,expr3)) fail))))

;; === matche
;; relata: type tree = leaf | (one ,tree) | (two ,tree ,tree)
;; relata: signature (tree any)
(defmatche (deptho t n) ; expect: missing-case
  ((leaf z))
  (((one ,a) (s ,m)) (deptho a m)))
;; --- fixed
;; relata: type tree = leaf | (one ,tree) | (two ,tree ,tree)
;; relata: signature (tree any)
(defmatche (deptho t n)
  ((leaf z))
  (((one ,a) (s ,m)) (deptho a m))
  (((two ,tree ,tree2) ,n) fail))

;; === a clause for all the rest, a result, and a relation that picks few
;; relata: type colour = red | green | blue | black | white
;; relata: signature (colour colour)
(defrel (inverto a b)
  (conde
    ((== a 'black) (== b 'white))
    ((== a 'white) (== b 'black))
    ((== a 'red) (== b 'green))
    ((=/= a 'black) (== b 'red))))
;; relata: signature (colour)
(defrel (greyo c) (conde ((== c 'black)) ((== c 'white))))
