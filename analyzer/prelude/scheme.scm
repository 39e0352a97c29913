;; The procedures of every host that are simplest to write in Scheme.

(define (%any-null? lists)
  (if (null? lists) #f (if (null? (car lists)) #t (%any-null? (cdr lists)))))

(define (%map-one procedure items)
  (if (null? items)
      '()
      (let ((head (procedure (car items))))
        (cons head (%map-one procedure (cdr items))))))

;; The columns of several lists: ((1 2) (a b)) gives ((1 a) (2 b)).
(define (%rows lists)
  (if (%any-null? lists)
      '()
      (cons (%map-one car lists) (%rows (%map-one cdr lists)))))

(define (map procedure items . more)
  (if (null? more)
      (%map-one procedure items)
      (%map-one (lambda (row) (apply procedure row)) (%rows (cons items more)))))

(define (for-each procedure . lists)
  (let next ((rows (%rows lists)))
    (if (pair? rows)
        (begin (apply procedure (car rows)) (next (cdr rows))))))

(define (andmap test . lists)
  (let next ((rows (%rows lists)) (last #t))
    (if (and last (pair? rows)) (next (cdr rows) (apply test (car rows))) last)))

(define (ormap test . lists)
  (let next ((rows (%rows lists)))
    (and (pair? rows) (or (apply test (car rows)) (next (cdr rows))))))

(define (filter keep? items)
  (cond ((null? items) '())
        ((keep? (car items)) (cons (car items) (filter keep? (cdr items))))
        (else (filter keep? (cdr items)))))

(define (%reject drop? items) (filter (lambda (item) (not (drop? item))) items))

(define (partition keep? items) (values (filter keep? items) (%reject keep? items)))

(define (%find-tail test items)
  (and (not (null? items)) (if (test (car items)) items (%find-tail test (cdr items)))))

(define (%find test items)
  (let ((tail (%find-tail test items))) (and tail (car tail))))

(define (member item items . same?)
  (if (null? same?)
      (%member item items)
      (%find-tail (lambda (other) ((car same?) item other)) items)))

(define (assoc key entries . same?)
  (if (null? same?)
      (%assoc key entries)
      (%find (lambda (entry) ((car same?) key (car entry))) entries)))

(define (%fold step result items)
  (if (null? items) result (%fold step (step (car items) result) (cdr items))))

;; Calls `step` with an item of each list, then the result so far.
(define (%fold-rows step result rows)
  (%fold (lambda (row so-far) (apply step (append row (list so-far)))) result rows))

(define (%merge less? left right)
  (cond ((null? left) right)
        ((null? right) left)
        ((less? (car right) (car left)) (cons (car right) (%merge less? left (cdr right))))
        (else (cons (car left) (%merge less? (cdr left) right)))))

(define (%sort less? items)
  (let ((half (quotient (length items) 2)))
    (if (zero? half)
        items
        (%merge less? (%sort less? (list-head items half)) (%sort less? (list-tail items half))))))

(define (append-map procedure . lists) (apply append (apply map procedure lists)))
(define (filter-map procedure . lists) (filter values (apply map procedure lists)))
(define (last items) (car (last-pair items)))
(define (take items count) (list-head items count))
(define (drop items count) (list-tail items count))
(define (count test . lists) (length (apply filter-map test lists)))

(define (%distinct items same?)
  (reverse (%fold (lambda (item kept) (if (member item kept same?) kept (cons item kept))) '() items)))

(define (square n) (* n n))
(define (boolean=? a b) (eq? a b))
(define (exact-integer-sqrt n)
  (let improve ((guess n))
    (if (<= (* guess guess) n)
        (values guess (- n (* guess guess)))
        (improve (quotient (+ guess (quotient n guess)) 2)))))
(define (floor-quotient a b) (floor (/ a b)))
(define (floor-remainder a b) (modulo a b))
(define (floor/ a b) (values (floor-quotient a b) (modulo a b)))
(define (truncate-quotient a b) (quotient a b))
(define (truncate-remainder a b) (remainder a b))
(define (truncate/ a b) (values (quotient a b) (remainder a b)))
(define (nan? n) (not (= n n)))
(define (finite? n) (rational? n))
(define (infinite? n) (not (or (rational? n) (nan? n))))
(define (digit-value char) (and (char-numeric? char) (- (char->integer char) 48)))

(define (string-ci=? . texts) (apply string=? (map string-downcase texts)))
(define (string-ci<? . texts) (apply string<? (map string-downcase texts)))
(define (char-ci=? . chars) (apply char=? (map char-downcase chars)))
(define (string-foldcase text) (string-downcase text))
(define (char-foldcase char) (char-downcase char))
(define (string-map procedure . texts) (list->string (apply map procedure (map string->list texts))))
(define (string-for-each procedure . texts) (apply for-each procedure (map string->list texts)))
(define (string->vector text) (list->vector (string->list text)))
(define (vector->string chars) (list->string (vector->list chars)))

(define (vector-map procedure . vectors)
  (list->vector (apply map procedure (map vector->list vectors))))
(define (vector-for-each procedure . vectors) (apply for-each procedure (map vector->list vectors)))
(define (vector-append . vectors) (list->vector (append-map vector->list vectors)))
(define (vector-copy items . bounds)
  (let ((all (vector->list items)))
    (list->vector
     (cond ((null? bounds) all)
           ((null? (cdr bounds)) (list-tail all (car bounds)))
           (else (list-tail (list-head all (cadr bounds)) (car bounds)))))))
(define (vector-fill! items value)
  (for-each (lambda (index) (vector-set! items index value)) (iota (vector-length items))))

(define (fprintf port . arguments) (display (apply format arguments) port))

(define %promise (%record-type 'promise #f))
(define (%make-promise thunk) (%make-record %promise #f thunk))
(define (promise? value) (%record? value %promise))
(define (make-promise value) (if (promise? value) value (%make-record %promise #t value)))
(define (force promise)
  (cond ((not (promise? promise)) promise)
        ((%record-ref promise %promise 0) (%record-ref promise %promise 1))
        (else (let ((value ((%record-ref promise %promise 1))))
                (%record-set! promise %promise 0 #t)
                (%record-set! promise %promise 1 value)
                value))))

(define (call/cc receiver)
  (receiver (lambda results (%unsupported "calling a continuation"))))
(define (call-with-current-continuation receiver) (call/cc receiver))

(define (dynamic-wind before thunk after)
  (before)
  (let ((results (%try (lambda () (call-with-values thunk list))
                       (lambda (raised) (after) (raise raised)))))
    (after)
    (apply values results)))

;; A table is a key test and its entries, oldest first.
(define %table (%record-type 'hash-table #f))
(define (%make-table same? entries)
  (%make-record %table same? (%fold (lambda (entry all) (%with-entry same? entry all)) '() entries)))
(define (%table-test table) (%record-ref table %table 0))
(define (%table-entries table) (%record-ref table %table 1))
(define (%with-entry same? entry entries)
  (cond ((null? entries) (list entry))
        ((same? (car entry) (caar entries)) (cons entry (cdr entries)))
        (else (cons (car entries) (%with-entry same? entry (cdr entries))))))
(define (%table-entry table key) (assoc key (%table-entries table) (%table-test table)))
(define (%entries-with table key value)
  (%with-entry (%table-test table) (cons key value) (%table-entries table)))
(define (%entries-without table key)
  (%reject (lambda (entry) ((%table-test table) key (car entry))) (%table-entries table)))
(define (%table-set! table key value) (%record-set! table %table 1 (%entries-with table key value)))
(define (%table-delete! table key) (%record-set! table %table 1 (%entries-without table key)))
