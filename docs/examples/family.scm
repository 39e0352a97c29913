;; Facts, rules over them, and tests.

(defrel (parento parent child)
  (conde
    ((== parent 'gaia) (== child 'cronus))
    ((== parent 'cronus) (== child 'zeus))
    ((== parent 'cronus) (== child 'hera))
    ((== parent 'zeus) (== child 'athena))))

(defrel (ancestoro elder younger)
  (conde
    ((parento elder younger))
    ((fresh (between)
       (parento elder between)
       (ancestoro between younger)))))

(defrel (siblingo one other)
  (fresh (parent)
    (=/= one other)
    (parento parent one)
    (parento parent other)))

(run* (elder) (ancestoro elder 'athena))

(test "Zeus has a sister"
  (run* (q) (siblingo 'zeus q))
  '(hera))

(test "Cronus has two children"
  (run* (q) (parento 'cronus q))
  '(zeus hera))
