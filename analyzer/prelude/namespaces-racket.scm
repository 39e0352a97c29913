;;; Evaluating in another file's module, as a course's grader does. Such a namespace is a list of
;;; the file's path. The module was evaluated before the program: see `Loader::requireNamespaces`.

(define (eval datum (namespace (current-namespace)))
  (%evaluate (if (pair? namespace) (list '%in-module (car namespace) datum) datum)))

(define (module->namespace path)
  (if (not (string? path)) (%unsupported "a module that is not named by a string"))
  (eval #t (list path))
  (list path))

(define (dynamic-require path name)
  (let ((namespace (module->namespace path)))
    (if (symbol? name) (eval name namespace) (void))))
