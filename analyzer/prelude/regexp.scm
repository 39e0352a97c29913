;;; Enough of Racket's regular expressions for rackunit's checks: whether a pattern is found.
;;; A pattern is a string, or what (%regexp-literal #rx"...") gives: its text, and whether it is #px.
;;; A matcher takes the text, a position, and what to try at each position where it can end.

(define (%regexp-finds? pattern text)
  (let* ((source (if (string? pattern) pattern (car pattern)))
         (parsed (%parse-choice (string->list source) (and (pair? pattern) (cdr pattern)))))
    (if (pair? (cdr parsed)) (%unknown-regexp))
    (let from ((at 0))
      (or ((car parsed) text at (lambda (end) #t))
          (and (< at (string-length text)) (from (+ at 1)))))))

(define (%unknown-regexp) (%unsupported "this regular expression"))
(define (%next-is? chars . choices) (and (pair? chars) (memv (car chars) choices) #t))

;; Each parser gives a matcher, paired with the characters that are left.
(define (%parse-choice chars px?)
  (let ((left (%parse-series chars px?)))
    (if (%next-is? (cdr left) #\|)
        (let ((right (%parse-choice (cddr left) px?)))
          (cons (lambda (text at then) (or ((car left) text at then) ((car right) text at then)))
                (cdr right)))
        left)))

(define (%parse-series chars px?)
  (if (or (null? chars) (%next-is? chars #\| #\)))
      (cons (lambda (text at then) (then at)) chars)
      (let* ((item (%parse-repeat (%parse-atom chars px?)))
             (others (%parse-series (cdr item) px?)))
        (cons (lambda (text at then) ((car item) text at (lambda (end) ((car others) text end then))))
              (cdr others)))))

;; Whether a repeat is greedy makes no difference to whether there is a match.
(define (%parse-repeat item)
  (define once (car item))
  (define (any text at then)
    (or (then at) (once text at (lambda (end) (and (> end at) (any text end then))))))
  (if (%next-is? (cdr item) #\* #\+ #\?)
      (cons (case (cadr item)
              ((#\*) any)
              ((#\+) (lambda (text at then) (once text at (lambda (end) (any text end then)))))
              (else (lambda (text at then) (or (then at) (once text at then)))))
            (if (%next-is? (cddr item) #\?) (cdddr item) (cddr item)))
      item))

(define (%one-character accepts? chars)
  (cons (lambda (text at then)
          (and (< at (string-length text)) (accepts? (string-ref text at)) (then (+ at 1))))
        chars))

(define (%parse-atom chars px?)
  (let ((first (car chars)) (more (cdr chars)))
    (case first
      ((#\()
       (let* ((plain? (and (%next-is? more #\?) (%next-is? (cdr more) #\:)))
              (group (%parse-choice (if plain? (cddr more) more) px?)))
         (if (%next-is? (cdr group) #\)) (cons (car group) (cddr group)) (%unknown-regexp))))
      ((#\[) (if (%next-is? more #\^) (%parse-set (cdr more) not px?) (%parse-set more values px?)))
      ((#\.) (%one-character char? more))
      ((#\^) (cons (lambda (text at then) (and (= at 0) (then at))) more))
      ((#\$) (cons (lambda (text at then) (and (= at (string-length text)) (then at))) more))
      ((#\\) (if (null? more) (%unknown-regexp) (%one-character (%escape-test (car more) px?) (cdr more))))
      ((#\* #\+ #\?) (%unknown-regexp))
      (else (if (and px? (memv first '(#\{ #\} #\]))) (%unknown-regexp))
            (%one-character (lambda (char) (char=? char first)) more)))))

(define (%escape-test letter px?)
  (define (word? char) (or (char<=? #\0 char #\9) (char<=? #\a char #\z) (char<=? #\A char #\Z) (char=? char #\_)))
  (cond ((not (and px? (word? letter))) (lambda (char) (char=? char letter)))
        ((char=? letter #\d) (lambda (char) (char<=? #\0 char #\9)))
        ((char=? letter #\w) word?)
        ((char=? letter #\s) (lambda (char) (memv (char->integer char) '(9 10 12 13 32))))
        (else (%unknown-regexp))))

(define (%parse-set chars sense px?)
  (let next ((chars chars) (ranges '()))
    (cond ((or (null? chars) (and px? (%next-is? chars #\\ #\[))) (%unknown-regexp))
          ((and (%next-is? chars #\]) (pair? ranges))
           (%one-character
            (lambda (char) (sense (ormap (lambda (range) (char<=? (car range) char (cdr range))) ranges)))
            (cdr chars)))
          ((and (%next-is? (cdr chars) #\-) (pair? (cddr chars)) (not (%next-is? (cddr chars) #\])))
           (next (cdddr chars) (cons (cons (car chars) (caddr chars)) ranges)))
          (else (next (cdr chars) (cons (cons (car chars) (car chars)) ranges))))))
