(defrel (lookupo name env value)
  (fresh (key held rest)
    (== env `((,key . ,held) . ,rest))
    (conde
      ((== key name) (== held value))
      ((=/= key name) (lookupo name rest value)))))

;; Evaluates an expression, by value.
(defrel (evalo expr env value)
  (conde
    ((fresh (n) (== expr `(num ,n)) (numbero n) (== value `(num ,n))))
    ((fresh (x) (== expr `(var ,x)) (symbolo x) (lookupo x env value)))
    ((fresh (x body)
       (== expr `(lambda ,x ,body))
       (symbolo x)
       (== value `(closure ,x ,body ,env))))
    ((fresh (rator rand x body saved arg)
       (== expr `(app ,rator ,rand))
       (evalo rator env `(closure ,x ,body ,saved))
       (evalo rand env arg)
       (evalo body `((,x . ,arg) . ,saved) value)))))

(test "a function"
  (run* (q) (evalo '(lambda x (var x)) '() q))
  '((closure x (var x) ())))

(test "a call"
  (run* (q) (evalo '(app (lambda x (var x)) (num 1)) '() q))
  '((num 1)))
