"""Generates a correct miniKanren program of any length, in the styles that people write."""

import random
from string import Template

# In each template, $n numbers this copy, $m is an earlier copy, and $a to $c are random symbols,
# so that no two copies say the same and calls reach all over the file.
CHAPTER = Template(""";;; Chapter $n: lists

;; Joins two lists.
(defrel (join${n}o l s out)
  (conde
    ((== l '()) (== s out))
    ((fresh (a d rest)
       (== l `(,a . ,d))
       (=/= a '$a)
       (== out `(,a . ,rest))
       (join${n}o d s rest)))))

;; Takes one item out of a list.
(define pick${n}o
  (lambda (x l rest)
    (conde
      [(== (cons x rest) l) (=/= x '$b)]
      [(fresh (a d others)
         (== (cons a d) l)
         (== (cons a others) rest)
         (pick${n}o x d others))])))

(define (wrap${n}o l out)
  (fresh (front)
    (join${m}o '($a) l front)
    (join${n}o front '($c) out)))

(defrel (size${n}o tree size)
  (matche (tree size)
    ((($a) z))
    ((($b ,left) (s ,smaller))
     (size${n}o left smaller))))

;;; Facts, and Scheme around them

(defrel (edge${n}o from to)
  (conde
    ((== from '$a) (== to '$b))
    ((== from '$b) (== to '$c))
    ((== from '$c) (== to $n))))

(defrel (two-steps${n}o from to)
  (fresh (middle)
    (edge${n}o from middle)
    (edge${n}o middle to)))

(define (weigh$n items)
  (let loop ((items items) (total $n))
    (if (null? items)
        total
        (loop (cdr items) (+ total 1)))))

(defrel (weight${n}o items weight)
  (project (items)
    (== weight (weigh$n items))))

;;; A small interpreter

(defrel (lookup${n}o name env value)
  (fresh (key found rest)
    (== env `(($c ,key ,found) . ,rest))
    (conde
      ((== key name) (== found value))
      ((=/= key name) (lookup${n}o name rest value)))))

(defrel (eval${n}o expr env value)
  (conde
    ((symbolo expr) (lookup${n}o expr env value))
    ((fresh (datum)
       (== expr `(quote ,datum))
       (absento '$a datum)
       (== value datum)))
    ((fresh (head tail first rest)
       (== expr `(cons ,head ,tail))
       (== value `(,first . ,rest))
       (eval${n}o head env first)
       (eval${n}o tail env rest)))
    ((fresh (name bound body inner)
       (== expr `($b ((,name ,bound)) ,body))
       (symbolo name)
       (eval${n}o bound env inner)
       (eval${n}o body `(($c ,name ,inner) . ,env) value)))))

(test "join$n"
  (run* (q) (join${n}o '(1 2) '($n) q))
  '((1 2 $n)))

(test "eval$n"
  (run 1 (q) (eval${n}o '(cons '1 '$n) '() q))
  '((1 . $n)))

(run* (q) (two-steps${n}o '$a q))
(run* (x rest) (pick${m}o x '(1 2 $n) rest))

""")


def large_program(lines: int, seed: int = 1) -> str:
    """At least `lines` lines of relations, procedures, tests and queries."""
    chance = random.Random(seed)
    chapters = []
    for number in range(-(-lines // CHAPTER.template.count("\n"))):
        a, b, c = (f"tag{value}" for value in chance.sample(range(100_000), 3))
        earlier = chance.randrange(max(number, 1))
        chapters.append(CHAPTER.substitute(n=number, m=earlier, a=a, b=b, c=c))
    return "".join(chapters)
