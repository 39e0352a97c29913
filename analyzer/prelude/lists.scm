;;; Relations on lists, and on goals. Where a relation suspends decides the order of its answers,
;;; so each keeps the clauses and the nesting of `fresh` that the second edition gives it.

;; The list is empty.
(defrel (nullo items) (== items '()))

;; The pair is made of the head and the tail.
(defrel (conso head tail pair) (== (cons head tail) pair))

;; The pair starts with the head.
(defrel (caro pair head) (fresh (tail) (== pair `(,head . ,tail))))

;; The pair goes on with the tail.
(defrel (cdro pair tail) (fresh (head) (== pair `(,head . ,tail))))

;; The term is a pair.
(defrel (pairo term) (fresh (head tail) (conso head tail term)))

;; The two terms unify.
(defrel (eqo left right) (== left right))

;; The list has exactly one item.
(defrel (singletono items) (fresh (only) (== items (list only))))

;; The term is a proper list.
(defrel (listo term)
  (conde
    ((nullo term))
    ((fresh (tail) (cdro term tail) (listo tail)))))

;; The term is a list of proper lists.
(defrel (lolo term)
  (conde
    ((nullo term))
    ((fresh (head) (caro term head) (listo head))
     (fresh (tail) (cdro term tail) (lolo tail)))))

;; The item is in the list, whose end may stay open.
(defrel (membero item items)
  (conde
    ((caro items item))
    ((fresh (tail) (cdro items tail) (membero item tail)))))

;; The item is in the list, which is proper.
(defrel (proper-membero item items)
  (conde
    ((caro items item) (fresh (tail) (cdro items tail) (listo tail)))
    ((fresh (tail) (cdro items tail) (proper-membero item tail)))))

;; The suffix is a part of the list that starts with the item.
(defrel (memo item items suffix)
  (conde
    ((caro items item) (== items suffix))
    ((fresh (tail) (cdro items tail) (memo item tail suffix)))))

;; The whole is the front followed by the back.
(defrel (appendo front back whole)
  (conde
    ((nullo front) (== back whole))
    ((fresh (head front-tail whole-tail)
       (conso head front-tail front)
       (conso head whole-tail whole)
       (appendo front-tail back whole-tail)))))

;; The rest is the list with at most one occurrence of the item taken out.
(defrel (rembero item items rest)
  (conde
    ((nullo items) (== rest '()))
    ((conso item rest items))
    ((fresh (head tail rest-tail)
       (conso head tail items)
       (conso head rest-tail rest)
       (rembero item tail rest-tail)))))

;; Keeps the goal's first answer.
(define (onceo goal) (condu (goal)))

;; Tries the goal again and again, without end.
(define (anyo goal) (conde (goal) ((anyo goal))))

;; A goal that succeeds any number of times.
(define alwayso (anyo succeed))

;; A goal that neither succeeds nor ends.
(define nevero (anyo fail))
