#lang racket
;; Derived forms of Racket, each shown through a query.
(require minikanren)
(define (is value q) (== q value))
(define ((scale factor [offset 0]) x) (+ offset (* factor x)))
(define (span from [to (+ from 1)] . more) (list from to more))
(run* (q) (is (list ((scale 2) 3) ((scale 2 1) 3) (span 1) (span 1 5 6)) q))
(struct point (x [y #:mutable]) #:transparent)
(define (describe value)
  (match value
    ['() 'empty]
    [(point x x) 'diagonal]
    [(point x y) (list 'point x y)]
    [(? number? n) #:when (> n 5) 'big]
    [(or (? number? n) (box n)) (list 'small n)]
    [`(let ([,names ,values] ...) ,body) (list names values body)]
    [`(quote ,(and datum (not (? pair?)))) datum]
    [`(call ,@arguments) arguments]
    [(list 'last _ ... final) final]
    [(vector a rest ..1) (cons rest a)]
    [(cons (app symbol->string name) (list-rest _ more)) (list name more)]
    [_ 'other]))
(run* (q)
  (is (map describe (list '() (point 1 1) (point 1 2) 9 2 (box 3) '(let ((a 1) (b 2)) a) ''x '(call 1 2)
                          '(last 1 2 3) #(1 2) #(1) '(f 1 . 2) "s"))
      q))
(define/match (gcd* a b) [(a 0) a] [(a b) (gcd* b (modulo a b))])
(run* (q) (is (list (gcd* 12 18) (match-let* ([(list a b) '(1 2)] [c (+ a b)]) c) ((match-lambda [(cons a _) a]) '(z))) q))
(run* (q) (is (for/list ([i (in-naturals 1)] [x '(a b c)] #:unless (= i 2) [c "xy"]) (list i x c)) q))
(run* (q) (is (for*/list ([i 3] #:when (even? i) [j (in-range i 0 -1)]) (cons i j)) q))
(run* (q) (is (list (for/first ([i (in-naturals)] #:when (> (* i i) 50)) i) (for/and ([x '(1 #f 2)]) x) (for/sum ([x #(1 2)]) x)) q))
(run* (q) (is (let-values ([(n all) (for/fold ([n 0] [all '()]) ([x '(a b)]) (values (+ n 1) (cons x all)))]) (cons n all)) q))
(run* (q) (is (with-handlers ([string? values] [symbol? list]) (raise 'up)) q))
(run* (q) (is (local [(define p (point 1 2))] (begin0 (point-y p) (set-point-y! p 3))) q))
