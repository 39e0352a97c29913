;; What every host's hash tables and sets are made of: a persistent binary trie on hash codes.
;; A trie is (), a leaf (code . entries), or a vector of two tries. Its shape depends on its keys
;; alone, so `equal?` on two tables compares their contents.

(define (%trie-entries trie code)
  (let descend ((trie trie) (bits code))
    (cond ((null? trie) '())
          ((pair? trie) (if (eq? (car trie) code) (cdr trie) '()))
          (else (descend (vector-ref trie (bitwise-and bits 1)) (quotient bits 2))))))

(define (%trie-fork even odd)
  (cond ((and (null? even) (not (vector? odd))) odd)
        ((and (null? odd) (not (vector? even))) even)
        (else (%fixed-vector even odd))))

;; Puts `leaf`, which may be (), in the place of `code`. `bit` is the one that this level tells by.
(define (%trie-with trie code leaf bit)
  (cond ((or (null? trie) (and (pair? trie) (eq? (car trie) code))) leaf)
        ((pair? trie)
         (%trie-with (if (zero? (bitwise-and (car trie) bit))
                         (%fixed-vector trie '())
                         (%fixed-vector '() trie))
                     code leaf bit))
        ((zero? (bitwise-and code bit))
         (%trie-fork (%trie-with (vector-ref trie 0) code leaf (* bit 2)) (vector-ref trie 1)))
        (else
         (%trie-fork (vector-ref trie 0) (%trie-with (vector-ref trie 1) code leaf (* bit 2))))))

(define (%trie-leaves trie others)
  (cond ((null? trie) others)
        ((pair? trie) (cons trie others))
        (else (%trie-leaves (vector-ref trie 0) (%trie-leaves (vector-ref trie 1) others)))))

;; The fields are the key test, the hash function, a mark that is #f if it is immutable, the count
;; and the trie.
(define %table (%record-type 'hash-table 'structural))
(define (%make-table same? hash mark) (%make-record %table same? hash mark 0 '()))
(define (%table? value) (%record? value %table))
(define (%table-test table) (%record-ref table %table 0))
(define (%table-hash table) (%record-ref table %table 1))
(define (%table-mark table) (%record-ref table %table 2))
(define (%table-count table) (%record-ref table %table 3))
(define (%table-trie table) (%record-ref table %table 4))
(define (%table-like table mark count trie)
  (%make-record %table (%table-test table) (%table-hash table) mark count trie))
(define (%table-copy table mark) (%table-like table mark (%table-count table) (%table-trie table)))
(define (%table-emptied table) (%table-like table (%table-mark table) 0 '()))
(define (%table-code table key) (bitwise-and ((%table-hash table) key) #xFFFFFFFF))

(define (%table-search table key entries)
  (cond ((null? entries) #f)
        ((or (eq? key (caar entries)) ((%table-test table) key (caar entries))) (car entries))
        (else (%table-search table key (cdr entries)))))

(define (%table-entry table key)
  (%table-search table key (%trie-entries (%table-trie table) (%table-code table key))))

;; A table in which `added`, a list of one entry or of none, is all that there is for `key`.
(define (%table-replacing table key added)
  (let* ((code (%table-code table key))
         (entries (%trie-entries (%table-trie table) code))
         (old (%table-search table key entries))
         (new (append added (if old (%reject (lambda (entry) (eq? entry old)) entries) entries))))
    (%table-like table
                 (%table-mark table)
                 (+ (%table-count table) (length added) (if old -1 0))
                 (%trie-with (%table-trie table) code (if (null? new) '() (cons code new)) 1))))
(define (%table-with table key value) (%table-replacing table key (list (cons key value))))
(define (%table-without table key) (%table-replacing table key '()))
(define (%table-with-all table entries)
  (%fold (lambda (entry table) (%table-with table (car entry) (cdr entry))) table entries))

(define (%table-become! table other)
  (unless (%table-mark table) (assertion-violation #f "the hash table is immutable"))
  (%record-set! table %table 3 (%table-count other))
  (%record-set! table %table 4 (%table-trie other)))
(define (%table-set! table key value) (%table-become! table (%table-with table key value)))
(define (%table-delete! table key) (%table-become! table (%table-without table key)))
(define (%table-clear! table) (%table-become! table (%table-emptied table)))

;; For callers to whom the order makes no difference.
(define (%table-entries table)
  (append-map cdr (%sort (lambda (a b) (< (car a) (car b))) (%trie-leaves (%table-trie table) '()))))

;; In the order of their hash codes, which is not that of any other Scheme.
(define (%table->list table)
  (if (> (%table-count table) 1) (%doubt "the order of a hash table or a set"))
  (%table-entries table))

;; `failure` is a list that may hold a value for a missing key, or a thunk that gives one.
(define (%table-ref who table key failure)
  (let ((entry (%table-entry table key)))
    (cond (entry (cdr entry))
          ((null? failure) (assertion-violation who (format "no value found for key ~s" key)))
          ((procedure? (car failure)) ((car failure)))
          (else (car failure)))))
