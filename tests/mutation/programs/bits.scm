;; relata: dialect=trs1
;; Binary counters and higher-order relations, in the first edition's style.
(define successoro
  (lambda (bits next)
    (conde
      ((nullo bits) (== '(1) next))
      ((fresh (high)
         (conso 0 high bits)
         (conso 1 high next)))
      (else
        (fresh (high carried)
          (conso 1 high bits)
          (conso 0 carried next)
          (successoro high carried))))))

(define eacho
  (lambda (relation inputs outputs)
    (conde
      ((nullo inputs) (nullo outputs))
      (else
        (fresh (input output more-inputs more-outputs)
          (conso input more-inputs inputs)
          (conso output more-outputs outputs)
          (relation input output)
          (eacho relation more-inputs more-outputs))))))

(define tallyo
  (lambda (items bits)
    (conde
      ((nullo items) (nullo bits))
      (else
        (fresh (tail fewer)
          (cdro items tail)
          (tallyo tail fewer)
          (successoro fewer bits))))))

(run* (q) (successoro '(1 1 0 1) q))
(run* (q) (successoro q '(0 0 1)))
(run* (q) (eacho successoro '(() (1) (0 1)) q))
(run* (q) (tallyo '(a b c d e) q))
