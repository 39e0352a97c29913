;; === the file itself
(load "main.scm") ; expect: import-cycle
(defrel (teao x) (== x 'tea))

;; === through another file
(load "other.scm") ; expect: import-cycle
(define teao (lambda (x) (cupo x)))
;; --- file other.scm
(load "main.scm")
(defrel (cupo x) (== x 'cup))

;; === two paths to one file
(load "left.scm")
(load "right.scm")
(run* (q) (cupo q))
;; --- file left.scm
(load "base.scm")
;; --- file right.scm
(load "base.scm")
;; --- file base.scm
(defrel (cupo x) (== x 'cup))
