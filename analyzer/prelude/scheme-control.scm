;; Continuations, exceptions, parameters, promises and `eval`, for every host.
;; The parts of the dynamic state are 0, the handler; 1, the winders; and 3, the output port.

;; Calls the `after` and `before` thunks that lie between two lists of winders.
(define (%travel from to)
  (cond ((eq? from to) (void))
        ((> (length from) (length to))
         (%set-dynamic! 1 (cdr from))
         ((cdar from))
         (%travel (cdr from) to))
        (else (%travel from (cdr to))
              ((caar to))
              (%set-dynamic! 1 to))))

(define (call/cc receiver)
  (let ((state (%dynamic)) (winders (%dynamic 1)))
    (%call/cc (lambda (rest)
                (receiver (lambda results
                            (%travel (%dynamic 1) winders)
                            (%set-dynamic! state)
                            (%resume rest (apply values results))))))))
(define (call-with-current-continuation receiver) (call/cc receiver))

;; Calls `thunk`, and then goes back to `state`. Several values are one object, so they pass through.
(define (%then-restore state thunk)
  (let ((results (thunk)))
    (%set-dynamic! state)
    results))

(define (dynamic-wind before thunk after)
  (before)
  (let ((outer (%dynamic 1)))
    (%set-dynamic! 1 (cons (cons before after) outer))
    (let ((results (thunk)))
      (%set-dynamic! 1 outer)
      (after)
      results)))

;; `handle` gets what is raised and whether it may return, and runs under the outer handler.
(define (%with-handler handle thunk)
  (let ((state (%dynamic)) (outer (%dynamic 0)))
    (%set-dynamic! 0 (lambda (raised . continuable)
                       (%set-dynamic! 0 outer)
                       (let ((results (handle raised (pair? continuable))))
                         (if (null? continuable)
                             (error 'with-exception-handler "the handler returned from" raised))
                         results)))
    (%then-restore state thunk)))

(define (with-exception-handler handler thunk)
  (%with-handler (lambda (raised continuable?) (handler raised)) thunk))

(define (raise-continuable raised)
  (let ((handler (%dynamic 0)))
    (if (null? handler) (raise raised) (%then-restore (%dynamic) (lambda () (handler raised #t))))))

;; `handle` gets what is raised, and a thunk that raises it again where it was raised.
(define (%guard thunk handle)
  ((call/cc
    (lambda (leave)
      (%with-handler
       (lambda (raised continuable?)
         ((call/cc
           (lambda (return)
             (define (again) (if continuable? (raise-continuable raised) (raise raised)))
             (leave (lambda () (handle raised (lambda () (return again)))))))))
       (lambda () (let ((results (thunk))) (lambda () results))))))))

;; The message of an error from `error` or from a primitive.
(define (%error-message raised)
  (if (eq? (%condition-kind raised) 'system) (%doubt "the wording of an error"))
  (%condition-message raised))

(define (make-parameter value (convert #f) (name #f))
  (%make-parameter (if convert (convert value) value) convert))

;; Any procedure that gets and sets a value will do for a parameter, as in Chez Scheme.
(define (%parameterize parameters chosen thunk)
  (cond ((null? parameters) (thunk))
        ((%parameter? (car parameters))
         (let ((state (%dynamic)) (convert (%parameter-converter (car parameters))))
           (%bind-parameter! (car parameters) (if convert (convert (car chosen)) (car chosen)))
           (%then-restore state (lambda () (%parameterize (cdr parameters) (cdr chosen) thunk)))))
        (else
         (let* ((other (box (car chosen)))
                (swap! (lambda ()
                         (let ((current ((car parameters))))
                           ((car parameters) (unbox other))
                           (set-box! other current)))))
           (dynamic-wind swap! (lambda () (%parameterize (cdr parameters) (cdr chosen) thunk)) swap!)))))

;; A promise holds a box of (done? . value), or of (#f . thunk) where the thunk gives a promise.
(define %promise (%record-type 'promise #f))
(define (%promise-state promise) (%record-ref promise %promise 0))
(define (%make-lazy thunk) (%make-record %promise (box (cons #f thunk))))
(define (%kept-promise value) (%make-record %promise (box (cons #t value))))
(define (%make-promise thunk) (%make-lazy (lambda () (%kept-promise (thunk)))))
(define %promise-by-name (%record-type 'promise #f))
(define (promise? value) (or (%record? value %promise) (%record? value %promise-by-name)))
(define (make-promise value) (if (promise? value) value (%kept-promise value)))
(define (force promise) (%force promise))
(define (%force promise)
  (cond ((%record? promise %promise-by-name) ((%record-ref promise %promise-by-name 0)))
        ((not (promise? promise)) promise)
        ((car (unbox (%promise-state promise))) (cdr (unbox (%promise-state promise))))
        (else (let ((next (make-promise ((cdr (unbox (%promise-state promise)))))))
                ;; Forcing may have come round to this promise, and then its first value stands.
                (unless (car (unbox (%promise-state promise)))
                  (set-box! (%promise-state promise) (unbox (%promise-state next)))
                  (%record-set! next %promise 0 (%promise-state promise)))
                (%force promise)))))

;; Every environment is the program's own top level.
(define (eval datum . environment) (%evaluate datum))

(define (%evaluate datum)
  (let next ((thunks (%expand datum)))
    (cond ((null? thunks) (void))
          ((null? (cdr thunks)) ((car thunks)))
          (else ((car thunks)) (next (cdr thunks))))))

;; The keyword arguments of a call travel as one last argument, which holds an association list.
(define %keyword-arguments (%record-type 'keyword-arguments #f))
(define (%pair-up items)
  (if (null? items) '() (cons (cons (car items) (cadr items)) (%pair-up (cddr items)))))
(define (%keywords . items) (%make-record %keyword-arguments (%pair-up items)))
(define (%keywords-in given)
  (if (and (pair? given) (%record? (last given) %keyword-arguments))
      (%record-ref (last given) %keyword-arguments 0)
      '()))

(define (%positional given allowed)
  (let ((unknown (%find (lambda (entry) (not (memq (car entry) allowed))) (%keywords-in given))))
    (if unknown (error "the procedure does not take the keyword" (car unknown)))
    (%reject (lambda (argument) (%record? argument %keyword-arguments)) given)))

(define (%keyword given keyword default)
  (let ((entry (assq keyword (%keywords-in given))))
    (cond (entry (cdr entry))
          (default (default))
          (else (error "the procedure needs the keyword" keyword)))))
