;;; Arithmetic on numerals: lists of bits, the least significant first, that never end in 0.
;;; The algorithms are those of Kiselyov, Byrd, Friedman and Shan. The order of answers follows from
;;; the order of clauses and calls and from the nesting of `fresh`, so those must not change.
;;; `%fairly` is the dialect's interleaving choice: `condi` in the first edition, else `conde`.

;; Each row is one answer for the variables.
(define-syntax %rows-of
  (syntax-rules ()
    ((_ variables row ...) (conde ((== `variables 'row)) ...))))

;; The numeral of a natural number.
(define (build-num number)
  (if (zero? number)
      '()
      (cons (remainder number 2) (build-num (quotient number 2)))))

;; The numeral is 0.
(defrel (zeroo numeral) (== numeral '()))

;; The numeral is above 0.
(defrel (poso numeral) (fresh (bit higher) (== numeral `(,bit . ,higher))))

;; The numeral is above 1.
(defrel (>1o numeral) (fresh (ones twos higher) (== numeral `(,ones ,twos . ,higher))))

;; Exclusive or of two bits.
(defrel (bit-xoro left right result)
  (%rows-of (,left ,right ,result) (0 0 0) (0 1 1) (1 0 1) (1 1 0)))

;; Conjunction of two bits.
(defrel (bit-ando left right result)
  (%rows-of (,left ,right ,result) (0 0 0) (1 0 0) (0 1 0) (1 1 1)))

;; left + right = sum + 2 * carry, on bits.
(defrel (half-addero left right sum carry)
  (bit-xoro left right sum)
  (bit-ando left right carry))

;; carry-in + left + right = sum + 2 * carry-out, on bits.
(defrel (full-addero carry-in left right sum carry-out)
  (%rows-of (,carry-in ,left ,right ,sum ,carry-out)
            (0 0 0 0 0) (1 0 0 1 0) (0 1 0 1 0) (1 1 0 0 1)
            (0 0 1 1 0) (1 0 1 0 1) (0 1 1 0 1) (1 1 1 1 1)))

;; carry + left + right = sum, where the carry is a bit.
(defrel (addero carry left right sum)
  (%fairly
    ((== `(,carry ,right ,sum) `(0 () ,left)))
    ((== `(,carry ,left ,sum) `(0 () ,right)) (poso right))
    ((== `(,carry ,right) '(1 ())) (addero 0 left '(1) sum))
    ((== `(,carry ,left) '(1 ())) (poso right) (addero 0 '(1) right sum))
    ((== `(,left ,right) '((1) (1)))
     (fresh (ones twos) (== sum (list ones twos)) (full-addero carry 1 1 ones twos)))
    ((== left '(1)) (gen-addero carry left right sum))
    ((== right '(1)) (>1o left) (>1o sum) (addero carry '(1) left sum))
    ((>1o left) (gen-addero carry left right sum))))

;; The case of addero where left is above 0, and right and sum are above 1.
(defrel (gen-addero carry left right sum)
  (fresh (left-bit right-bit sum-bit next-carry left-half right-half sum-half)
    (== `(,left ,right) `((,left-bit . ,left-half) (,right-bit . ,right-half)))
    (poso right-half)
    (== sum `(,sum-bit . ,sum-half))
    (poso sum-half)
    (full-addero carry left-bit right-bit sum-bit next-carry)
    (addero next-carry left-half right-half sum-half)))

;; left + right = sum
(defrel (pluso left right sum) (addero 0 left right sum))

;; left - right = difference
(defrel (minuso left right difference) (pluso right difference left))

;; left * right = product
(defrel (*o left right product)
  (%fairly
    ((== `(,left ,product) '(() ())))
    ((poso left) (== `(,right ,product) '(() ())))
    ((== left '(1)) (poso right) (== product right))
    ((>1o left) (== `(,right ,product) `((1) ,left)))
    ((fresh (left-half product-half)
       (== left `(0 . ,left-half)) (poso left-half)
       (== product `(0 . ,product-half)) (poso product-half)
       (>1o right)
       (*o left-half right product-half)))
    ((fresh (left-half right-half)
       (== left `(1 . ,left-half)) (poso left-half)
       (== right `(0 . ,right-half)) (poso right-half)
       (*o right left product)))
    ((fresh (left-half right-half)
       (== left `(1 . ,left-half)) (poso left-half)
       (== right `(1 . ,right-half)) (poso right-half)
       (odd-*o left-half left right product)))))

;; The case of *o where left is 2 * left-half + 1.
(defrel (odd-*o left-half left right product)
  (fresh (partial)
    (bound-*o partial product left right)
    (*o left-half right partial)
    (pluso `(0 . ,partial) right product)))

;; The partial product is shorter than the product, and no longer than its factors together.
(defrel (bound-*o partial product left right)
  (conde
    ((== partial '()) (poso product))
    ((fresh (partial-bit partial-half product-bit product-half factor-bit factor-half)
       (== `(,partial ,product) `((,partial-bit . ,partial-half) (,product-bit . ,product-half)))
       (%fairly
         ((== `(,left ,right) `(() (,factor-bit . ,factor-half)))
          (bound-*o partial-half product-half factor-half '()))
         ((== left `(,factor-bit . ,factor-half))
          (bound-*o partial-half product-half factor-half right)))))))

;; Both numerals are above 1, and the relation holds of their halves.
(define-syntax %on-halves
  (syntax-rules ()
    ((_ relation left right)
     (fresh (left-bit left-half right-bit right-half)
       (== left `(,left-bit . ,left-half)) (poso left-half)
       (== right `(,right-bit . ,right-half)) (poso right-half)
       (relation left-half right-half)))))

;; The numerals have the same number of bits.
(defrel (=lo left right)
  (conde
    ((== `(,left ,right) '(() ())))
    ((== `(,left ,right) '((1) (1))))
    ((%on-halves =lo left right))))

;; Left has fewer bits than right.
(defrel (<lo left right)
  (conde
    ((== left '()) (poso right))
    ((== left '(1)) (>1o right))
    ((%on-halves <lo left right))))

;; Left has no more bits than right.
(defrel (<=lo left right) (%fairly ((=lo left right)) ((<lo left right))))

;; left < right
(defrel (<o left right)
  (%fairly
    ((<lo left right))
    ((=lo left right) (fresh (gap) (poso gap) (pluso left gap right)))))

;; left <= right
(defrel (<=o left right) (%fairly ((== left right)) ((<o left right))))

;; Cuts the numeral into low and high, after one bit more than the ruler has.
(defrel (splito numeral ruler low high)
  (%fairly
    ((== `(,numeral ,low ,high) '(() () ())))
    ((fresh (bit above)
       (== `(,numeral ,ruler ,low ,high) `((0 ,bit . ,above) () () (,bit . ,above)))))
    ((fresh () (== `(,numeral ,ruler ,low) `((1 . ,high) () (1)))))
    ((fresh (bit above notch shorter)
       (== `(,numeral ,ruler ,low) `((0 ,bit . ,above) (,notch . ,shorter) ()))
       (splito `(,bit . ,above) shorter '() high)))
    ((fresh (half notch shorter)
       (== `(,numeral ,ruler ,low) `((1 . ,half) (,notch . ,shorter) (1)))
       (splito half shorter '() high)))
    ((fresh (bit half notch shorter low-half)
       (== `(,numeral ,ruler ,low) `((,bit . ,half) (,notch . ,shorter) (,bit . ,low-half)))
       (poso low-half)
       (splito half shorter low-half high)))))

;; dividend = divisor * times + left-over, where left-over < divisor
(defrel (/o dividend divisor times left-over)
  (conde
    ((== `(,times ,left-over) `(() ,dividend)) (<o dividend divisor))
    ((== times '(1)) (=lo divisor dividend) (pluso left-over divisor dividend)
     (<o left-over divisor))
    ((poso times) (<lo divisor dividend) (<o left-over divisor)
     (%long-division dividend divisor times left-over))))

;; Divides the low bits, and then the high bits with what the low ones carry.
(defrel (%long-division dividend divisor times left-over)
  (fresh (low high times-low times-high)
    (fresh (part total excess carried)
      (splito dividend left-over low high)
      (splito times left-over times-low times-high)
      (conde
        ((== `(,high ,times-high) '(() ()))
         (minuso low left-over part)
         (*o divisor times-low part))
        ((poso high)
         (*o divisor times-low part)
         (pluso left-over part total)
         (minuso total low excess)
         (splito excess left-over '() carried)
         (/o high divisor times-high carried))))))

;; numeral = base ^ exponent + left-over, for the largest exponent that fits
(defrel (logo numeral base exponent left-over)
  (conde
    ((== exponent '()) (<=o numeral base) (pluso left-over '(1) numeral))
    ((== exponent '(1)) (>1o base) (=lo numeral base) (pluso left-over base numeral))
    ((== base '(1)) (poso exponent) (pluso left-over '(1) numeral))
    ((== base '()) (poso exponent) (== left-over numeral))
    ((== base '(0 1)) (%binary-logarithm numeral exponent left-over))
    ((<=o '(1 1) base) (<lo base numeral) (%general-logarithm numeral base exponent left-over))))

(define-syntax %binary-logarithm
  (syntax-rules ()
    ((_ numeral exponent left-over)
     (fresh (ones twos higher)
       (poso higher)
       (== numeral `(,ones ,twos . ,higher))
       (exp2o numeral '() exponent)
       (fresh (top) (splito numeral higher left-over top))))))

;; With an empty ruler, the exponent is the position of the numeral's highest bit.
(defrel (exp2o numeral ruler exponent)
  (conde
    ((== `(,numeral ,exponent) '((1) ())))
    ((>1o numeral) (== exponent '(1)) (fresh (low) (splito numeral ruler low '(1))))
    ((fresh (half doubled)
       (== exponent `(0 . ,half)) (poso half)
       (<lo ruler numeral)
       (appendo ruler `(1 . ,ruler) doubled)
       (exp2o numeral doubled half)))
    ((fresh (half low high doubled)
       (== exponent `(1 . ,half)) (poso half) (poso high)
       (splito numeral ruler low high)
       (appendo ruler `(1 . ,ruler) doubled)
       (exp2o high doubled half)))))

;; Bounds the exponent by the widths of the numeral and the base, and tries each one in between.
(defrel (%general-logarithm numeral base exponent left-over)
  (fresh (base-top base-width top width least least+1 unused)
    (exp2o base '() base-top)
    (pluso base-top '(1) base-width)
    (<lo exponent numeral)
    (fresh (exponent+1 room)
      (pluso exponent '(1) exponent+1)
      (*o base-width exponent+1 room)
      (<o top room))
    (exp2o numeral '() top)
    (pluso top '(1) width)
    (/o width base-width least+1 unused)
    (pluso least '(1) least+1)
    (<=lo least exponent)
    (fresh (least-power most spare range step)
      (repeated-mulo base least least-power)
      (/o width base-top most spare)
      (pluso least range most)
      (pluso least step exponent)
      (<=o step range)
      (fresh (step-power power next-power)
        (repeated-mulo base step step-power)
        (*o least-power step-power power)
        (*o base power next-power)
        (pluso power left-over numeral)
        (<o numeral next-power)))))

;; base ^ exponent = power, by one multiplication for each unit of the exponent
(defrel (repeated-mulo base exponent power)
  (conde
    ((poso base) (== `(,exponent ,power) '(() (1))))
    ((== `(,exponent ,power) `((1) ,base)))
    ((>1o exponent)
     (fresh (smaller lower-power)
       (pluso smaller '(1) exponent)
       (repeated-mulo base smaller lower-power)
       (*o lower-power base power)))))

;; base ^ exponent = power
(defrel (expo base exponent power) (logo power base exponent '()))
