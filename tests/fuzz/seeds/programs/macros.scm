(define-syntax either (syntax-rules () ((_ (g ...) ...) (conde (g ...) ...))))
(defmatche (size l n) ((() z)) (((,a . ,d) (s ,m)) (size d m)))
(run 2 (q) (either ((size q '(s z))) ((== q #(1 "s" #\a)))))
