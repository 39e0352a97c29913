;; Every expectation here is also Chez Scheme's.
(test "fixnums overflow into bignums"
  (list (+ 1152921504606846975 1) (- -1152921504606846976 1) (* 4294967296 4294967296) (- -1152921504606846976))
  '(1152921504606846976 -1152921504606846977 18446744073709551616 1152921504606846976))
(test "bignums shrink back" (eq? (- (expt 2 80) (- (expt 2 80) 5)) 5) #t)
(test "bignums print with their inner zeros"
  (map number->string (list (expt 10 45) (- 1 (expt 10 40))))
  '("1000000000000000000000000000000000000000000000" "-9999999999999999999999999999999999999999"))
(test "division of integers"
  (list (quotient -7 2) (remainder -7 2) (modulo -7 2) (modulo 7 -2) (modulo (- (expt 10 30)) 7) (div -7 2) (mod -7 -2))
  '(-3 -1 1 -1 6 -4 1))
(test "ratios stay in lowest terms"
  (list (/ 6 4) (/ 6 -3) (+ 1/3 1/6) (* 2/3 3/2) (expt 2/3 -2) (/ 5) (numerator 6/4) (denominator 0.5))
  '(3/2 -2 1/2 1 9/4 1/5 3 2.0))
(test "rounding"
  (list (round 5/2) (round 7/2) (round -2.5) (floor -7/2) (ceiling -7/2) (truncate -7/2) (floor 2.7))
  '(2 4 -2.0 -4 -3 -3 2.0))
(test "exactness is contagious"
  (list (+ 1 0.5) (* 0 1.5) (max 1 2.0 3) (exact 0.25) (inexact 1/3) (sqrt 16/9) (sqrt 2) (expt 2.0 3) (exp 0))
  '(1.5 0 3.0 1/4 0.3333333333333333 4/3 1.4142135623730951 8.0 1))
(test "comparison is exact"
  (list (= 1 1.0) (eqv? 1 1.0) (< 1/3 0.34 (expt 2 70) +inf.0) (= +nan.0 +nan.0) (< 1 3 2) (eqv? (expt 2 70) (expt 2 70)))
  '(#t #f #t #f #f #t))
(test "doubles print as Chez prints them"
  (map number->string '(1e9 1e10 123456.789 0.001 1e-4 -0.0 1.5e300 +inf.0))
  '("1000000000.0" "1e10" "123456.789" "0.001" "1e-4" "-0.0" "1.5e300" "+inf.0"))
(test "numbers are read in every notation"
  (map string->number '("#xFF" "#b-101" "#e1.25" "#i1/2" "1e2" ".5" "+5" "1/0" "-" "1e" "abc" ""))
  '(255 -5 5/4 0.5 100.0 0.5 5 #f #f #f #f #f))
(test "bits and divisors"
  (list (gcd 12 -18) (lcm 4 6) (gcd) (bitwise-and 12 10) (bitwise-xor 12 10) (bitwise-not 5) (ash 1 70) (ash -5 -1) (number->string 255 2))
  '(6 12 0 8 6 -6 1180591620717411303424 -3 "11111111"))
(test "exact numbers beyond the range of a double"
  (list (sqrt (expt 10 401)) (sqrt (/ 2 (expt 10 401))) (log (expt 10 400)))
  '(3.1622776601683794e200 4.472135954999579e-201 921.0340371976182))
(test "signed zeros, infinities and NaN"
  (list (abs -0.0) (/ 1.0 0) (eqv? (+ +inf.0 -inf.0) (max 1 +nan.0)) (nan? (min +nan.0 1)) (atan 0 1))
  '(0.0 +inf.0 #t #t 0))
(test "other radixes" (list (number->string 10/11 16) (number->string -2.5 2) (number->string 3.0 2)) '("A/B" "-10.1" "11.0"))
