#!/usr/bin/env python3
"""Compares Relata's answers to random programs with those of a reference implementation.

The reference is a shell command that has the dialect loaded, evaluates the Scheme on its standard
input, and prints nothing of its own. A query that Relata does not complete in a moment is compared
on the answers that it found, by asking the reference for just that many.
"""

import argparse
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from programs import Program, Query, random_program

QUERIES_PER_PROGRAM = 50
MOST_ANSWERS = 100


def split_answers(line: str) -> list[str]:
    answers, depth, current = [], 0, ""
    for char in line[line.index("(") + 1 : -1] + " ":
        depth += (char == "(") - (char == ")")
        if char != " " or depth > 0:
            current += char
        elif current:
            answers.append(current)
            current = ""
            if len(answers) == MOST_ANSWERS:
                break
    return answers


def run_relata(relata: str, program: Program) -> list[tuple[str, bool]]:
    """Each query's line of output, and whether the query completed."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "random.scm")
        path.write_text(program.definitions + "".join(q.text(q.count) + "\n" for q in program.queries))
        command = [relata, "run", str(path), "--timeout", "0.01", "--max-memory", "64"]
        result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    lines = result.stdout.splitlines()
    if result.returncode not in (0, 1) or len(lines) != len(program.queries):
        sys.exit(f"relata exited with {result.returncode}: {result.stderr}\n{program.definitions}")
    first_line = program.definitions.count("\n") + 1
    cut_short = {int(line) - first_line for line in re.findall(r"^\S*random\.scm:(\d+)", result.stderr, re.M)}
    return [(line, index not in cut_short) for index, line in enumerate(lines)]


def comparable(query: Query, line: str, complete: bool) -> tuple[str, str] | None:
    """The query to put to the reference, and the line that it should print."""
    if complete:
        return query.text(query.count), line
    answers = split_answers(line)
    # Output before the answers depends on how far the search got.
    if not answers or not line.startswith("("):
        return None
    return query.text(len(answers)), f"({' '.join(answers)})"


def run_reference(command: str, definitions: str, queries: list[str]) -> list[str]:
    """One line a query, for as many as the reference ends in time."""
    text = definitions + "".join(
        f"(let ((answers {query})) (write answers) (newline) (flush-output-port (current-output-port)))\n"
        for query in queries
    )
    try:
        output = subprocess.run(shlex.split(command), input=text.encode(), stdout=subprocess.PIPE, timeout=10).stdout
    except subprocess.TimeoutExpired as expired:
        output = expired.stdout or b""
    return output.decode().split("\n")[:-1]


def compare_program(options: argparse.Namespace, seed: int, tally: Counter[str]) -> None:
    program = random_program(options.dialect, seed, QUERIES_PER_PROGRAM)
    results = run_relata(options.relata, program)
    cases = [case for query, result in zip(program.queries, results) if (case := comparable(query, *result))]
    expected = run_reference(options.reference, program.definitions, [query for query, _ in cases])
    if not expected and cases:
        print(f"seed {seed}: the reference printed nothing")
    tally["not compared"] += len(results) - len(expected)
    for (query, ours), theirs in zip(cases, expected):
        tally["agree" if ours == theirs else "differ"] += 1
        if ours != theirs:
            print(f"seed {seed}:\n{program.definitions}{query}\n;; reference {theirs:.600}\n;; relata    {ours:.600}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("relata")
    parser.add_argument("dialect", choices=["faster", "trs2", "trs1"])
    parser.add_argument("reference")
    parser.add_argument("--queries", type=int, default=10_000, help="how many have to agree")
    parser.add_argument("--seed", type=int, default=0, help="of the first program")
    options = parser.parse_args()
    tally: Counter[str] = Counter()
    for seed in range(options.seed, options.seed + options.queries // 10 + 1):
        if tally["agree"] >= options.queries or tally["differ"]:
            break
        compare_program(options, seed, tally)
    print(f"{tally['agree']} agree, {tally['differ']} differ, {tally['not compared']} not compared")
    return int(tally["differ"] > 0 or tally["agree"] < options.queries)


if __name__ == "__main__":
    sys.exit(main())
