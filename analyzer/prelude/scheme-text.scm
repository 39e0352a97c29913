;; Characters, strings, vectors and ports in memory, for every host.

(define (digit-value char) (and (char-numeric? char) (- (char->integer char) 48)))
(define (char-foldcase char) (char-downcase char))
(define (char-ci=? . chars) (apply char=? (map char-foldcase chars)))
(define (char-ci<? . chars) (apply char<? (map char-foldcase chars)))
(define (char-ci>? . chars) (apply char>? (map char-foldcase chars)))
(define (char-ci<=? . chars) (apply char<=? (map char-foldcase chars)))
(define (char-ci>=? . chars) (apply char>=? (map char-foldcase chars)))

(define (string-foldcase text) (string-map char-foldcase (string-upcase text)))
(define (string-ci=? . texts) (apply string=? (map string-foldcase texts)))
(define (string-ci<? . texts) (apply string<? (map string-foldcase texts)))
(define (string-ci>? . texts) (apply string>? (map string-foldcase texts)))
(define (string-ci<=? . texts) (apply string<=? (map string-foldcase texts)))
(define (string-ci>=? . texts) (apply string>=? (map string-foldcase texts)))
(define (string-map procedure . texts) (list->string (apply %r7rs:map procedure (map string->list texts))))
(define (string-for-each procedure . texts) (apply for-each procedure (map string->list texts)))
(define (string->vector text . range) (list->vector (apply string->list text range)))
(define (vector->string chars . range) (list->string (apply vector->list chars range)))

;; Stores the items one after the other, from index `at` on.
(define (%store-all! store! target at items)
  (unless (null? items)
    (store! target at (car items))
    (%store-all! store! target (+ at 1) (cdr items))))

(define (string-fill! text char (start 0) (end (string-length text)))
  (%store-all! string-set! text start (make-list (- end start) char)))

(define (string-copy! to at from . range)
  (%store-all! string-set! to at (apply string->list from range)))

;; Where `part` first starts in `text`, or #f.
(define (%string-search text part)
  (let ((size (string-length part)))
    (%find (lambda (start) (string=? part (substring text start (+ start size))))
           (iota (max 0 (+ 1 (- (string-length text) size)))))))

(define (%interpose items gap)
  (if (null? items) '() (cdr (append-map (lambda (item) (list gap item)) items))))
(define (string-join texts (gap " ")) (apply string-append (%interpose texts gap)))

(define (vector-map procedure . vectors)
  (list->vector (apply map procedure (map vector->list vectors))))
(define (vector-for-each procedure . vectors) (apply for-each procedure (map vector->list vectors)))
(define (vector-append . vectors) (list->vector (append-map vector->list vectors)))
(define (vector-fill! items value (start 0) (end (vector-length items)))
  (%store-all! vector-set! items start (make-list (- end start) value)))
(define (vector-copy! to at from . range)
  (%store-all! vector-set! to at (apply vector->list from range)))

;;; An output port keeps what it is given in a list. An input port holds what is left to read.

(define (open-output-string) (%open-output 'textual))
(define (get-output-string port) (apply string-append (reverse (%port-part port 0))))
(define (call-with-output-string write-to)
  (let ((port (open-output-string)))
    (write-to port)
    (get-output-string port)))
(define (with-output-to-string thunk)
  (let ((state (%dynamic)) (port (open-output-string)))
    (%set-dynamic! 3 port)
    (%then-restore state thunk)
    (get-output-string port)))
(define (write-string text (port (current-output-port)) . range)
  (display (apply string-copy text range) port))
(define current-error-port (%make-parameter (%console) #f))

(define %input-port (%record-type 'input-port #f))
(define (%open-input items kind) (%make-record %input-port items #t kind))
(define (open-input-string text) (%open-input (string->list text) 'textual))
(define (input-port? value) (%record? value %input-port))
(define (port? value) (or (input-port? value) (output-port? value)))
(define current-input-port (%make-parameter (%open-input #f 'textual) #f))
(define (with-input-from-string text thunk)
  (parameterize ((current-input-port (open-input-string text))) (thunk)))

(define (close-input-port port) (%record-set! port %input-port 1 #f))
(define (close-output-port port) (%port-close! port))

(define (%unread port)
  (unless (%record-ref port %input-port 1) (error 'read "the port is closed"))
  (or (%record-ref port %input-port 0) (%unsupported "reading standard input")))
(define (%leave-unread! port items) (%record-set! port %input-port 0 items))

(define (%input-in optional) (if (null? optional) (current-input-port) (car optional)))

(define (peek-char . port)
  (let ((unread (%unread (%input-in port)))) (if (null? unread) (eof-object) (car unread))))
(define (read-char . port) (%read-items car 1 (%input-in port)))
(define (char-ready? . port) #t)

;; Reads `count` items, or as many as there are, and packs them.
(define (%read-items pack count port)
  (let next ((unread (%unread port)) (left count) (taken '()))
    (cond ((and (pair? unread) (positive? left)) (next (cdr unread) (- left 1) (cons (car unread) taken)))
          ((and (null? taken) (positive? count)) (eof-object))
          (else (%leave-unread! port unread) (pack (reverse taken))))))

(define (read-string count . port) (%read-items list->string count (%input-in port)))
(define (read-line . port)
  (let* ((unread (%unread (%input-in port)))
         (chars (%take-while (lambda (char) (not (eqv? char #\newline))) unread)))
    (%read-items (lambda (with-newline) (list->string chars)) (+ (length chars) 1) (%input-in port))))

(define (read . port)
  (let ((found (%read (list->string (%unread (%input-in port))))))
    (unless found (error 'read "the text is malformed"))
    (%leave-unread! (%input-in port) (string->list (cdr found)))
    (car found)))
