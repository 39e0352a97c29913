;; One definition, run in every direction.

;; `whole` is `front` followed by `back`.
(defrel (appendo front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (head tail rest)
       (== front `(,head . ,tail))
       (== whole `(,head . ,rest))
       (appendo tail back rest)))))

;; Forwards, it appends.
(run* (whole) (appendo '(a b) '(c d) whole))

;; Backwards, it subtracts.
(run* (front) (appendo front '(d) '(a b c d)))

;; Given only the whole, it finds every way to split it.
(run* (front back) (appendo front back '(a b c)))

;; Given next to nothing, it describes all lists that end in z.
(run 3 (whole) (fresh (front) (appendo front '(z) whole)))
