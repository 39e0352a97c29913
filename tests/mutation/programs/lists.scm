;; List relations, with defrel and backquotes.
(defrel (joino front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (head tail rest)
       (== front `(,head . ,tail))
       (== whole `(,head . ,rest))
       (joino tail back rest)))))

(defrel (picko item items others)
  (fresh (head tail)
    (== items `(,head . ,tail))
    (conde
      ((== head item) (== others tail))
      ((fresh (rest)
         (== others `(,head . ,rest))
         (picko item tail rest))))))

(defrel (shuffleo items shuffled)
  (conde
    ((== items '()) (== shuffled '()))
    ((fresh (first others rest)
       (== shuffled `(,first . ,rest))
       (picko first items others)
       (shuffleo others rest)))))

(defrel (withouto item items kept)
  (conde
    ((== items '()) (== kept '()))
    ((fresh (tail)
       (== items `(,item . ,tail))
       (withouto item tail kept)))
    ((fresh (head tail rest)
       (== items `(,head . ,tail))
       (=/= head item)
       (== kept `(,head . ,rest))
       (withouto item tail rest)))))

(defrel (zipo lefts rights pairs)
  (conde
    ((== lefts '()) (== rights '()) (== pairs '()))
    ((fresh (left right more-lefts more-rights more-pairs)
       (== lefts `(,left . ,more-lefts))
       (== rights `(,right . ,more-rights))
       (== pairs `((,left ,right) . ,more-pairs))
       (zipo more-lefts more-rights more-pairs)))))

(run* (q) (joino '(a b) '(c d) q))
(run* (front back) (joino front back '(a b c)))
(run* (item others) (picko item '(a b c) others))
(run* (q) (shuffleo '(1 2 3) q))
(run* (q) (withouto 'a '(a b a c) q))
(run* (q) (zipo '(1 2) '(a b) q))
(run* (lefts rights) (zipo lefts rights '((1 a) (2 b))))
