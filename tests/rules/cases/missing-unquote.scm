;; === the variable's only use
(defrel (secondo items item) (fresh (head rest) (== items `(,head item . ,rest)))) ; expect: missing-unquote
(define pairo2 (lambda (p) (fresh (a d) (== p `(a . ,d))))) ; expect: missing-unquote
(define (boxo x p) (== p (cons 'box `(x)))) ; expect: missing-unquote
;; --- fixed
(defrel (secondo items item) (fresh (head rest) (== items `(,head ,item . ,rest))))
(define pairo2 (lambda (p) (fresh (a d) (== p `(,a . ,d)))))
(define (boxo x p) (== p (cons 'box `(,x))))

;; === a variable that is used elsewhere too
(defrel (joino front back whole)
  (conde
    ((== front '()) (== back whole))
    ((fresh (head tail rest)
       (== front `(,head . tail)) ; expect: missing-unquote
       (== whole `(head . ,rest)) ; expect: missing-unquote
       (joino tail back rest)))))

;; === the same slip twice does not make a tag
(defrel (a e) (fresh (f x) (== e `(f ,x)) (symbolo f))) ; expect: missing-unquote
(defrel (b e) (fresh (f x) (== e `(f ,x)) (numbero f))) ; expect: missing-unquote

;; === a query's only comma
(run* (q) (fresh (n) (== n 1) (== q `(size n)))) ; expect: missing-unquote

;; === parameters that nothing else uses
(defrel (a x out) (== out `x)) ; expect: missing-unquote
(define (b x y out) (== out '(x y))) ; expect: missing-unquote

;; === in a pattern
(defmatche (sameo left right) ((,left left))) ; expect: missing-unquote

;; === a plain quote around unused variables
(define (pairo2 p) (fresh (a d) (== p '(a . d)))) ; expect: missing-unquote "backquote"
;; --- fixed
(define (pairo2 p) (fresh (a d) (== p `(,a . ,d))))

;; === labels
(defrel (varo term) (fresh (var) (== term `(var ,var))))
(define (envo x y env) (== env `((x . ,x) (y . ,y))))
(run* (q) (fresh (from to) (== q `(from ,from to ,to))))

;; === a tag that the file uses elsewhere
(defrel (zeroo term) (== term `(num ,0)))
(defrel (sizeo num n) (fresh (m) (== num `(num ,m)) (== m n)))

;; === a tag named like a variable that is well used
(defrel (typeo pair type) (fresh (a d) (== pair (cons a d)) (== type `(pair ,a ,d))))

;; === sample data that happens to hold a variable's name
(run* (r) (caro `(a c o r n) r))
(run* (q) (fresh (b) (caro `(a b) b)))

;; === a misplaced parenthesis is one fault
(run* (q) (== `(a b q))) ; expect: wrong-arity

;; === a tag named like a parameter that this clause leaves alone
(defrel (r n s) (conde ((== n 'z) (== s 0)) ((fresh (m) (== n `(s ,m))))))

;; === names in a quoted program
(run* (q) (fresh (x body) (== q `(lambda (x) (x ,body))) (== x 1)))
(define (r x e) (fresh () (symbolo x) (== e `(cons 'x ,x))))
(run* (q) (fresh (a b) (== q (list a b '(a b)))))

;; === Scheme that builds code
(define (make-identity x) `(x ,(gensym)))
(run* (q) (== q (make-identity 1)))

;; === a quote in place of a backquote, with one of its variables in use
(defrel (all-itemso items)
  (conde
    ((== items '()))
    ((fresh (a d) (== items '(a . d)) (all-itemso d))))) ; expect: missing-unquote "backquote"
(run* (q) (fresh (a b) (appendo a q '(a b)) (=/= b a)))

;; === the symbol is quoted on its own too
(defrel (findo name env) (fresh (value more) (== env `((,name . ,value) . ,more))))
(run* (q) (fresh (k env) (== `((k . ,q)) env) (findo 'k env))) ; expect: unused-variable
