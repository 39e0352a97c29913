(defrel (guestso seats)
  (conde
    ((== seats '()))
    ((fresh (seat rest)
       (== seats `(,seat . ,rest))
       (membero seat '(ann bo cy di))
       (guestso rest)))))

(defrel (distincto seats)
  (conde
    ((== seats '()))
    ((fresh (seat rest)
       (== seats `(,seat . ,rest))
       (absento seat rest)
       (distincto rest)))))

(run* (seats)
  (fresh (a b c d) (== seats (list a b c d)))
  (guestso seats)
  (distincto seats))
