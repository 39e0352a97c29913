#!/usr/bin/env python3
"""Times one insertion sort in both directions, with its goals written in every order.

    goal_order.py RELATA

The `planned` strategy runs every order. The best written order for a direction is the one that
`interleave` finishes fastest. Times are CPU time of the whole process, the least of several runs.
"""

import itertools
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

TEMPLATE = """
(define (peano n) (if (zero? n) 'z `(s ,(peano (- n 1)))))
(defrel (at-mosto a b) (conde ((== a 'z)) ((fresh (c d) {0}))))
(defrel (inserto item sorted out)
  (conde
    ((== sorted '()) (== out `(,item)))
    ((fresh (head tail) (== sorted `(,head . ,tail)) (== out `(,item . ,sorted)) (at-mosto item head)))
    ((fresh (head tail more) {1}))))
(defrel (sorto items sorted)
  (conde ((== items '()) (== sorted '())) ((fresh (head tail part) {2}))))
"""
# Unifications that stand together are one item, since their own order changes nothing.
CONJUNCTIONS = [
    ["(== a `(s ,c)) (== b `(s ,d))", "(at-mosto c d)"],
    [
        "(== sorted `(,head . ,tail)) (== out `(,head . ,more))",
        "(at-mosto `(s ,head) item)",
        "(inserto item tail more)",
    ],
    ["(== items `(,head . ,tail))", "(sorto tail part)", "(inserto head part sorted)"],
]
DIRECTIONS = {
    "sort 30": ("(run* (q) (sorto (map peano (reverse (iota 30))) q))", 1),
    "permute 7": ("(run* (q) (sorto q (map peano (iota 7))))", 5040),
}


def programs() -> Iterator[str]:
    for orders in itertools.product(*(itertools.permutations(goals) for goals in CONJUNCTIONS)):
        yield TEMPLATE.format(*map(" ".join, orders))


def cpu_milliseconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1000 * (usage.ru_utime + usage.ru_stime)


def time_of(relata: str, path: Path, strategy: str, answers: int) -> float | None:
    """None when the query does not finish."""
    timeout = "0.2" if strategy == "interleave" else "10"
    times = []
    for _ in range(9):
        start = cpu_milliseconds()
        command = [relata, "run", str(path), "--strategy", strategy, "--timeout", timeout]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode != 0:
            return None
        times.append(cpu_milliseconds() - start)
        # Each answer holds every number once, and so the number 0 once outside any `s`.
        zeros = result.stdout.count("z") - result.stdout.count("(s z)")
        if zeros != answers:
            sys.exit(f"{strategy} gave {zeros} answers, not {answers}")
    return min(times)


def main(relata: str) -> None:
    print(f"{'':10} {'orders':>6} {'that end':>8} {'best ms':>8} {'planned, worst ms':>18} {'ratio':>6}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sort.scm"
        for name, (query, answers) in DIRECTIONS.items():
            written, planned = [], []
            for program in programs():
                path.write_text(program + query)
                written.append(time_of(relata, path, "interleave", answers))
                planned.append(time_of(relata, path, "planned", answers) or sys.exit(f"no end:{program}"))
            ending = [time for time in written if time is not None]
            best, worst = min(ending), max(planned)
            print(f"{name:10} {len(written):6} {len(ending):8} {best:8.1f} {worst:18.1f} {worst / best:6.2f}")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
