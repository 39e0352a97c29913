;; === counts that never reach 0
(run 1.5 (q) (== q 1)) ; expect: bad-count "acts as `run*`"
(run -2 (q) (== q 1)) ; expect: bad-count
(run 1/2 (q) (== q 1)) ; expect: bad-count
;; --- fixed
(run* (q) (== q 1))
(run* (q) (== q 1))
(run* (q) (== q 1))

;; === the first edition
;; relata: dialect=trs1
(run -2 (q) (== q 1)) ; expect: bad-count "gives no answer"
(run 1.5 (q) (== q 1)) ; expect: bad-count "rounded up"

;; === whole numbers however written
(run 0 (q) (== q 1))
(run 2.0 (q) (== q 1))
(run 4/2 (q) (== q 1))
(run 100000000000000000000000 (q) (== q 1))
(run #f (q) (== q 1))
