;;; emacs_test.el --- Tries the Eglot set-up of docs/editors.md  -*- lexical-binding: t -*-

;; It runs from the project's root, with the server in $RELATA.

(require 'ert)
(package-initialize)

(push (file-name-directory (getenv "RELATA")) exec-path)
(setq create-lockfiles nil)

(with-temp-buffer
  (insert-file-contents "docs/editors.md")
  (re-search-forward "^```elisp\n\\([^`]*\\)```")
  (eval (read (format "(progn %s)" (match-string 1))) t))
(require 'eglot)

(defun relata-test-wait (holds)
  "Let the server work until HOLDS gives a value, and return that."
  (let ((deadline (+ (float-time) 60)))
    (while (and (not (funcall holds)) (< (float-time) deadline))
      (accept-process-output nil 0.05))
    (should (funcall holds))))

(defun relata-test-act (place title)
  "At the text PLACE, choose the code action whose title matches TITLE."
  (goto-char (point-min))
  (search-forward place)
  (backward-char)
  (cl-letf (((symbol-function 'completing-read)
             (lambda (_prompt choices &rest _)
               (seq-find (lambda (choice) (string-match-p title choice))
                         (all-completions "" choices)))))
    (let ((last-nonmenu-event t))
      (call-interactively #'eglot-code-actions))))

(defun relata-test-was-told (text)
  (with-current-buffer "*Messages*"
    (string-search text (buffer-string))))

(ert-deftest relata-checks-runs-explains-and-mends ()
  (let* ((folder (make-temp-file "relata" t))
         (file (expand-file-name "sample.scm" folder)))
    (copy-file "tests/editors/sample.scm" file)
    (unwind-protect
        (with-current-buffer (find-file file)
          ;; Eglot connects, and sends its changes, from the command loop, which a batch lacks.
          (run-hooks 'post-command-hook)
          (relata-test-wait #'eglot-current-server)
          (flymake-start)
          (relata-test-wait
           (lambda ()
             (seq-some (lambda (found) (string-search "jonio" (flymake-diagnostic-text found)))
                       (flymake-diagnostics))))
          (relata-test-act "(run* (front back" "^Run")
          (relata-test-wait (lambda () (relata-test-was-told "3 answers · finished")))
          (relata-test-act "(run* (drink" "^Why")
          (relata-test-wait (lambda () (relata-test-was-told "milk")))
          (relata-test-act "(jonio" "joino")
          (should-not (string-search "jonio" (buffer-string)))
          (eglot-shutdown (eglot-current-server)))
      (delete-directory folder t))))

(ert-deftest relata-leaves-racket-to-its-own-server ()
  (should-not
   (seq-some (lambda (entry)
               (and (memq 'racket-mode (flatten-list (car entry)))
                    (member "relata" (flatten-list (cdr entry)))))
             eglot-server-programs)))

(ert-run-tests-batch-and-exit)
