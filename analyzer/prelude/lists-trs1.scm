;;; The first edition's search is depth-first and never suspends, so only the order of clauses and
;;; goals matters, and lists.scm serves. These are the names that it alone has.

;; The list starts with the item.
(defrel (eq-caro items item) (caro items item))
