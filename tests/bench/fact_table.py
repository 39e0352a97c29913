#!/usr/bin/env python3
"""Measures a lookup in a table of facts, for two sizes of table and under each strategy.

A query follows a chain through the table, one lookup a link. The time of a lookup is the difference
between a long chain and a short one, so reading and compiling the table do not count. Times are CPU
times, the least of several rounds.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from solver import measure

STRATEGIES = ["interleave", "ednf", "planned"]
# How one fact is written, and the goal that leads from `here` to `next`.
FORMS = {
    "first argument": ("((== from 'n{0}) (== to 'n{1}))", "(linko here next)"),
    "second argument": ("((== (list from to) '(n{1} n{0})))", "(linko next here)"),
}


def program(form: str, facts: int, lookups: int) -> tuple[str, str]:
    """The text, and the answers that it gives."""
    row, step = FORMS[form]
    stride = 7919
    rows = "\n".join(row.format(n, (n + stride) % facts) for n in range(facts))
    text = f"""(defrel (linko from to) (conde {rows}))
(defrel (followo count here end)
  (conde ((== count '()) (== here end))
         ((fresh (item rest next) (== count (cons item rest)) {step} (followo rest next end)))))
(run* (q) (followo (iota {lookups}) 'n0 q))
"""
    return text, f"(n{lookups * stride % facts})"


def milliseconds(options: argparse.Namespace, strategy: str, text: str, answers: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "table.scm").write_text(text)
        command = [options.relata, "run", "table.scm", "--strategy", strategy, "--timeout", "600"]
        runs = [measure(command, Path(folder)) for _ in range(options.rounds)]
    if any(run.lines != [answers] for run in runs):
        sys.exit(f"{strategy}: the answers differ")
    return min(run.milliseconds for run in runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("relata", type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--sizes", type=int, nargs=2, default=[10_000, 100_000])
    parser.add_argument("--lookups", type=int, default=2_000_000)
    parser.add_argument("--forms", nargs="+", choices=FORMS, default=list(FORMS))
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    small, large = options.sizes
    print(f"{'':28} {f'ns in {small}':>14} {f'ns in {large}':>14} {'ratio':>6} {'ms to load':>11}")
    for form in options.forms:
        for strategy in STRATEGIES:
            each = []
            for facts in options.sizes:
                loading, whole = (milliseconds(options, strategy, *program(form, facts, count)) for count in (facts, facts + options.lookups))
                each.append(1e6 * (whole - loading) / options.lookups)
            print(f"{form:16} {strategy:11} {each[0]:14.0f} {each[1]:14.0f} {each[1] / each[0]:6.1f} {loading:11.0f}", flush=True)


if __name__ == "__main__":
    main()
