;; === a look-up and a removal that go past their match
(defrel (lookupo key table value)
  (fresh (name held rest)
    (== table `((,name . ,held) . ,rest))
    (conde
      ((== name key) (== held value))
      ((lookupo key rest value))))) ; expect: overlapping-clauses "(=/= name key)"
(defrel (removeo x items out)
  (conde
    ((== items '()) (== out '()))
    ((== items (cons x out)))
    ((fresh (a d rest) ; expect: overlapping-clauses "(=/= a x)"
       (== items (cons a d))
       (== out (cons a rest))
       (removeo x d rest)))))

;; === kept apart by a constraint, by a call, or by shape
(defrel (lookupo key table value)
  (fresh (name held rest)
    (== table `((,name . ,held) . ,rest))
    (conde
      ((== name key) (== held value))
      ((=/= key name) (lookupo key rest value)))))
(defrel (differo a b) (=/= a b))
(defrel (findo key table value)
  (fresh (name held rest)
    (== table `((,name . ,held) . ,rest))
    (conde
      ((== name key) (== held value))
      ((differo key name) (findo key rest value)))))
(defrel (joino front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (h t r) (== front (cons h t)) (== whole (cons h r)) (joino t back r)))))

;; === membership finds every match
(defrel (ino x items)
  (fresh (a d) (== items (cons a d)) (conde ((== a x)) ((ino x d)))))

;; === a dialect without disequality
;; relata: dialect=trs2
(defrel (lookupo key table value)
  (fresh (name held rest)
    (== table `((,name . ,held) . ,rest))
    (conde
      ((== name key) (== held value))
      ((lookupo key rest value)))))
