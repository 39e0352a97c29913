;; Fact tables, and paths through them.
(defrel (parento parent child)
  (conde
    ((== parent 'ash) (== child 'birch))
    ((== parent 'ash) (== child 'cedar))
    ((== parent 'birch) (== child 'elm))
    ((== parent 'elm) (== child 'fir))))

(defrel (ancestoro elder younger)
  (conde
    ((parento elder younger))
    ((fresh (middle)
       (parento elder middle)
       (ancestoro middle younger)))))

(defrel (siblingo one other)
  (fresh (parent)
    (=/= one other)
    (parento parent one)
    (parento parent other)))

(defrel (lineo elder younger line)
  (conde
    ((== elder younger) (== line `(,elder)))
    ((fresh (next rest)
       (== line `(,elder . ,rest))
       (parento elder next)
       (lineo next younger rest)))))

(run* (q) (ancestoro 'ash q))
(run* (q) (ancestoro q 'fir))
(run* (one other) (siblingo one other))
(run* (q) (lineo 'ash 'fir q))
