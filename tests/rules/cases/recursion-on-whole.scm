;; === lists, however they are taken apart
(defrel (lengtho l n)
  (conde
    ((== l '()) (== n 'z))
    ((fresh (a d m) (== l (cons a d)) (== n (list 's m)) (lengtho l m))))) ; expect: recursion-on-whole "did you mean `d`"
(defrel (joino l s out)
  (conde
    ((nullo l) (== s out))
    ((fresh (a d res) (conso a d l) (conso a res out) (joino l s res))))) ; expect: recursion-on-whole
;; --- fixed
(defrel (lengtho l n)
  (conde
    ((== l '()) (== n 'z))
    ((fresh (a d m) (== l (cons a d)) (== n (list 's m)) (lengtho d m)))))
(defrel (joino l s out)
  (conde
    ((nullo l) (== s out))
    ((fresh (a d res) (conso a d l) (conso a res out) (joino d s res)))))

;; === a field of a tag, in one diagnostic
(define (regexo re)
  (matche (re)
    ((empty))
    (((rep ,inner)) (regexo re)))) ; expect: recursion-on-whole "`inner`"
(run* (q) (regexo '(rep empty)))

;; === a parameter that is only looked at, while another gets smaller
(defrel (repeato n items out)
  (fresh (first rest)
    (== items `(,first . ,rest))
    (conde
      ((== n 'z) (== out '()))
      ((fresh (m more) (== n `(s ,m)) (== out `(,first . ,more)) (repeato m items more))))))
