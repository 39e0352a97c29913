#lang racket
;; The expected values are those of Racket.
(require rackunit racket/stxparam syntax/parse/define (for-syntax racket/syntax))

(define-for-syntax (getter type field) (format-id type "~a-~a" type field))
(begin-for-syntax
  (define seen 0)
  (set! seen 10))
(define-syntax (define-row use)
  (syntax-case use ()
    [(_ type field ...)
     (with-syntax ([(get ...) (map (lambda (field) (getter #'type field)) (syntax->list #'(field ...)))]
                   [(index ...) (for/list ([field (syntax-e #'(field ...))] [i (in-naturals)]) i)])
       (syntax/loc use (begin (define (get row) (list-ref row index)) ...)))]))
(define-row pet name age)
(check-equal? (pet-age '(rex 3)) 3)

(define-syntax (here use) #`(list #,seen #,(syntax-line use) '#,(syntax? (car (syntax-e use)))))
(check-equal? (here) '(10 19 #t))

(define-syntax (with-it use)
  (datum->syntax use `(let ([it 2]) ,@(cdr (syntax->list use)))))
(check-equal? (with-it (* it it)) 4)

(define-syntax (backwards use)
  (define/with-syntax (item ...) (reverse (cdr (syntax->list use))))
  #'(list item ...))
(check-equal? (backwards 1 2) '(2 1))

(define-syntax-parameter self (lambda (use) (raise-syntax-error #f "outside" use)))
(define-syntax-rule (with-self value body)
  (let ([own value]) (syntax-parameterize ([self (make-rename-transformer #'own)]) body)))
(check-equal? (with-self 3 (+ self 1)) 4)

(define (greet name #:greeting [greeting 'hello] #:times times [mark '!] . more)
  (list name greeting times mark more))
(check-equal? (greet #:times 2 'a) '(a hello 2 ! ()))
(check-equal? (greet 'a '? #:greeting 'hi 'b #:times 1) '(a hi 1 ? (b)))
(check-equal? (apply greet #:times 0 '(a b)) '(a hello 0 b ()))
(check-equal? (sort '((2) (1)) < #:key car) '((1) (2)))
(check-exn exn:fail? (lambda () (greet 'a)))
(define (((scaled a) #:by by) b) (* by (+ a b)))
(check-equal? (((scaled 1) #:by 2) 3) 8)

(struct shape (name) #:transparent)
(struct circle shape ([radius #:mutable]) #:transparent
  #:guard (lambda (name radius type) (values name (abs radius))))
(struct square shape (side) #:transparent #:extra-constructor-name make-square)
(check-equal? (match (circle 'c -2) [(square _ side) 0] [(circle name radius) (list name radius)]) '(c 2))
(check-equal? (struct-copy square (make-square 's 1) [side 2]) (square 's 2))
(check-true (shape? (square 's 1)))
(struct adder (n) #:property prop:procedure (lambda (self m) (+ (adder-n self) m))
  #:methods gen:custom-write [(define (write-proc self port mode) (display "adder" port))])
(check-equal? ((adder 1) 2) 3)
(struct stuck exn:fail (goal))
(check-equal? (with-handlers ([exn:fail? (lambda (e) (list (exn-message e) (stuck-goal e)))])
                (raise (stuck "no" (current-continuation-marks) 'g)))
              '("no" g))
(struct fixed (a) #:prefab)
(check-equal? (fixed 1) '#s(fixed 1))

(match-define (list* first-item (vector inner) others) '(1 #(2) 3))
(check-equal? (list first-item inner others) '(1 2 (3)))
(check-equal? (let () (match-define `(,a ,@(list b ...) ,c) '(1 2 3 4)) (list a b c)) '(1 (2 3) 4))
(check-equal? (match '(1) [(list a ..2) 'two] [(list a) (=> next) (next)] [_ 'last]) 'last)

(check-equal? (for/list ([n (in-naturals)] #:break (> n 2)) n) '(0 1 2))
(check-equal? (for/fold ([sum 0] #:result (- sum)) ([n '(1 2 3 4)] #:when (< sum 3)) (+ sum n)) -3)
(check-equal? (for/hash ([(key value) (hash 'a 1)]) (values value key)) (hash 1 'a))
(check-equal? (for*/set ([a '(1 2)] [b '(1 2)]) (* a b)) (set 1 2 4))

(define-check (check-sorted items) (unless (apply < items) (fail-check)))
(check-sorted '(1 2 3))

(define-namespace-anchor anchor)
(check-equal? (eval '(pet-name '(rex)) (namespace-anchor->namespace anchor)) 'rex)

(define-syntax-parser describe
  #:datum-literals (to)
  [(_ (name:id ...+) ...) #''(names name ... ...)]
  [(_ low:nat to high:nat)
   #:when (< (syntax-e #'low) (syntax-e #'high))
   #:with (n ...) (for/list ([n (in-range (syntax-e #'low) (syntax-e #'high))]) n)
   #''(n ...)]
  [(_ (~datum only) e:expr) #'e]
  [(_ . others) #''other])
(check-equal? (list (describe (a b) (c)) (describe ()) (describe 1 to 3) (describe 3 to 1) (describe only 1))
              '((names a b c) other (1 2) other 1))
(define-syntax-parse-rule (let-one name:id value:expr body ...+) (let ([name value]) body ...))
(check-equal? (let-one a 1 (+ a 1)) 2)
