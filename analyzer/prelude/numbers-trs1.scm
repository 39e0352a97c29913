;;; The first edition's arithmetic, where it differs from numbers.scm: in its names, in its use of
;;; `alli`, and in the order of some calls.

;; left + right = sum
(defrel (+o left right sum) (pluso left right sum))

;; left - right = difference
(defrel (-o left right difference) (minuso left right difference))

;; base ^ exponent = power, by one multiplication for each unit of the exponent
(defrel (repeated-mul base exponent power) (repeated-mulo base exponent power))

;; With an empty ruler, the exponent is the position of the numeral's highest bit.
(defrel (exp2 numeral ruler exponent) (exp2o numeral ruler exponent))

;; The case of addero where left is above 0, and right and sum are above 1.
(defrel (gen-addero carry left right sum)
  (fresh (left-bit right-bit sum-bit next-carry left-half right-half sum-half)
    (== `(,left ,right ,sum)
        `((,left-bit . ,left-half) (,right-bit . ,right-half) (,sum-bit . ,sum-half)))
    (poso right-half)
    (poso sum-half)
    (alli (full-addero carry left-bit right-bit sum-bit next-carry)
          (addero next-carry left-half right-half sum-half))))

;; dividend = divisor * times + left-over, where left-over < divisor
(defrel (/o dividend divisor times left-over)
  (condi
    ((== `(,times ,left-over) `(() ,dividend)) (<o dividend divisor))
    ((== times '(1)) (=lo dividend divisor) (pluso left-over divisor dividend)
     (<o left-over divisor))
    ((alli (<lo divisor dividend) (<o left-over divisor) (poso times)
           (%long-division dividend divisor times left-over)))))

(defrel (%long-division dividend divisor times left-over)
  (fresh (low high times-low times-high part total excess carried)
    (alli
      (splito dividend left-over low high)
      (splito times left-over times-low times-high)
      (conde
        ((== `(,high ,times-high) '(() ()))
         (minuso low left-over part)
         (*o times-low divisor part))
        ((alli (poso high)
               (*o times-low divisor part)
               (pluso part left-over total)
               (minuso total low excess)
               (splito excess left-over '() carried)
               (/o high divisor times-high carried)))))))

;; numeral = base ^ exponent + left-over, for the largest exponent that fits
(defrel (logo numeral base exponent left-over)
  (condi
    ((== `(,numeral ,exponent ,left-over) '((1) () ())) (poso base))
    ((== exponent '()) (<o numeral base) (pluso left-over '(1) numeral))
    ((== exponent '(1)) (>1o base) (=lo numeral base) (pluso left-over base numeral))
    ((== base '(1)) (poso exponent) (pluso left-over '(1) numeral))
    ((== base '()) (poso exponent) (== left-over numeral))
    ((== base '(0 1)) (%binary-logarithm numeral exponent left-over))
    ((conde ((== base '(1 1)))
            ((fresh (ones twos fours higher) (== base `(,ones ,twos ,fours . ,higher)))))
     (<lo base numeral)
     (%general-logarithm numeral base exponent left-over))))

;; With an empty ruler, the exponent is the position of the numeral's highest bit.
(defrel (exp2o numeral ruler exponent)
  (fresh (half low high doubled)
    (condi
      ((== `(,numeral ,exponent) '((1) ())))
      ((>1o numeral) (== exponent '(1)) (splito numeral ruler low '(1)))
      ((== exponent `(0 . ,half)) (poso half)
       (alli (<lo ruler numeral)
             (appendo ruler `(1 . ,ruler) doubled)
             (exp2o numeral doubled half)))
      ((== exponent `(1 . ,half)) (poso half) (poso high)
       (alli (splito numeral ruler low high)
             (appendo ruler `(1 . ,ruler) doubled)
             (exp2o high doubled half))))))

(defrel (%general-logarithm numeral base exponent left-over)
  (fresh (base-top base-width top width least least+1 unused exponent+1 room
          least-power most spare range step step-power power next-power)
    (exp2o base '() base-top) (pluso base-top '(1) base-width)
    (<lo exponent numeral)
    (pluso exponent '(1) exponent+1) (*o base-width exponent+1 room) (<o top room)
    (exp2o numeral '() top) (pluso top '(1) width)
    (/o width base-width least+1 unused) (pluso least '(1) least+1)
    (conde ((== least exponent)) ((<lo least exponent)))
    (repeated-mulo base least least-power)
    (/o width base-top most spare) (pluso least range most) (pluso least step exponent)
    (conde ((== step range)) ((<o step range)))
    (repeated-mulo base step step-power)
    (*o least-power step-power power) (*o base power next-power)
    (pluso power left-over numeral) (<o numeral next-power)))
