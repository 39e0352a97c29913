;;; The relations that the second edition writes differently from lists.scm.

;; Succeeds any number of times.
(defrel (alwayso) (disj succeed (alwayso)))

;; Neither succeeds nor ends.
(defrel (nevero) (nevero))

;; Keeps the goal's first answer.
(defrel (onceo goal) (once goal))
