;;; R7RS, where it differs from Chez Scheme. MIT Scheme follows it.

(define (%r7rs:map procedure items . more)
  (if (null? more) (%map-one procedure items) (%map-one (%spreading procedure) (%rows (cons items more)))))
(define (%r7rs:for-each procedure items . more)
  (if (null? more) (%for-each-one procedure items) (%for-each-one (%spreading procedure) (%rows (cons items more)))))
(define (%r7rs:vector-map procedure . vectors)
  (list->vector (apply %r7rs:map procedure (map vector->list vectors))))
(define (%r7rs:vector-for-each procedure . vectors) (apply %r7rs:for-each procedure (map vector->list vectors)))
(define (%r7rs:string-for-each procedure . texts) (apply %r7rs:for-each procedure (map string->list texts)))
(define (%r7rs:string-copy! to at from . range) (%store-all! string-set! to at (apply string->list from range)))
(define (%r7rs:bytevector-copy! to at from . range) (%store-all! bytevector-u8-set! to at (apply %bytes from range)))

;;; SRFI 1, where it differs from R6RS and Racket.

(define (%srfi-1:remove drop? items) (%reject drop? items))
(define (%srfi-1:first items) (car items))
(define (%srfi-1:second items) (cadr items))
(define (%srfi-1:third items) (caddr items))
(define (%srfi-1:fourth items) (cadddr items))
(define (%srfi-1:fifth items) (list-ref items 4))
(define (%srfi-1:map procedure . lists) (apply %r7rs:map procedure lists))
(define (%srfi-1:for-each procedure . lists) (apply %r7rs:for-each procedure lists))
(define (%srfi-1:fold-right step result items . more)
  (%fold-rows step result (reverse (%rows (cons items more)))))
