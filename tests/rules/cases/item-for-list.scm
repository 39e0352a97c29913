;; === a result that is appended
(defrel (leaveso t out)
  (conde
    ((fresh (x) (== t `(leaf ,x)) (symbolo x) (== out x))) ; expect: item-for-list "`x` is an item"
    ((fresh (l r a b) (== t `(node ,l ,r)) (leaveso l a) (leaveso r b) (appendo a b out)))))
;; --- fixed
(defrel (leaveso t out)
  (conde
    ((fresh (x) (== t `(leaf ,x)) (symbolo x) (== out `(,x))))
    ((fresh (l r a b) (== t `(node ,l ,r)) (leaveso l a) (leaveso r b) (appendo a b out)))))

;; === a pattern that the queries write with brackets
(define (sizeo e n)
  (matche (e n)
    (((var ,x) z))
    (((fn ,x ,b) (s ,m)) (symbolo x) (sizeo b m)))) ; expect: item-for-list
(run* (q) (sizeo '(fn (x) (var x)) q))
(run* (q) (sizeo '(fn (y) (var x)) q))
;; --- fixed
(define (sizeo e n)
  (matche (e n)
    (((var ,x) z))
    (((fn (,x) ,b) (s ,m)) (symbolo x) (sizeo b m))))
(run* (q) (sizeo '(fn (x) (var x)) q))
(run* (q) (sizeo '(fn (y) (var x)) q))

;; === a list of values is a value, and a parameter list may be a symbol
(defrel (evalo e v)
  (conde
    ((fresh (x b) (== e `(lambda (,x) ,b)) (symbolo x) (== v `(closure ,b))))
    ((fresh (x b) (== e `(lambda ,x ,b)) (symbolo x) (== v `(closure ,b))))
    ((fresh (es) (== e `(list . ,es)) (eval-listo es v)))))
(defrel (eval-listo es vs)
  (conde
    ((== es '()) (== vs '()))
    ((fresh (e rest v more)
       (== es `(,e . ,rest))
       (== vs `(,v . ,more))
       (evalo e v)
       (eval-listo rest more)))))
