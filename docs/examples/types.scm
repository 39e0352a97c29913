;; A type checker for the simply typed lambda calculus. Run backwards, it writes programs.

(defrel (lookupo name context type)
  (fresh (first-name first-type rest)
    (== context `((,first-name . ,first-type) . ,rest))
    (conde
      ((== name first-name) (== type first-type))
      ((=/= name first-name) (lookupo name rest type)))))

(defrel (typeo context term type)
  (conde
    ((symbolo term) (lookupo term context type))
    ((fresh (name body from to)
       (== term `(lambda (,name) ,body))
       (== type `(,from -> ,to))
       (symbolo name)
       (typeo `((,name . ,from) . ,context) body to)))
    ((fresh (operator operand from)
       (== term `(,operator ,operand))
       (typeo context operator `(,from -> ,type))
       (typeo context operand from)))))

;; Infer the type of composition.
(run* (type) (typeo '() '(lambda (f) (lambda (g) (lambda (x) (f (g x))))) type))

;; Find a program that swaps a function's arguments.
(run 1 (term) (typeo '() term '((a -> (b -> c)) -> (b -> (a -> c)))))
