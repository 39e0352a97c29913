;; relata: dialect=trs2
;; A parser and printer over difference lists, and the leaves of a tree.
(defrel (tokeno token before after)
  (== before `(,token . ,after)))

(defrel (atomo tree before after)
  (conde
    ((tokeno 'one before after) (== tree 1))
    ((tokeno 'two before after) (== tree 2))
    ((fresh (inside closing)
       (tokeno 'open before inside)
       (sumo tree inside closing)
       (tokeno 'close closing after)))))

(defrel (sumo tree before after)
  (conde
    ((atomo tree before after))
    ((fresh (left right middle rest)
       (== tree `(plus ,left ,right))
       (atomo left before middle)
       (tokeno '+ middle rest)
       (sumo right rest after)))))

(defrel (leaveso tree leaves rest)
  (conde
    ((fresh (item)
       (== tree `(leaf ,item))
       (== leaves `(,item . ,rest))))
    ((fresh (left right middle)
       (== tree `(node ,left ,right))
       (leaveso left leaves middle)
       (leaveso right middle rest)))))

(run* q (sumo q '(one + two + one) '()))
(run* q (sumo q '(open one + two close + two) '()))
(run 2 q (sumo '(plus 1 2) q '()))
(run* q (leaveso '(node (node (leaf a) (leaf b)) (leaf c)) q '()))
