#!/usr/bin/env python3
"""Measures Relata's own Scheme side by side with a real one, and checks what both print.

Both are charged for their whole process. Times are CPU times, the least of several rounds in which
they take turns. --scheme is a command that evaluates its standard input in Chez Scheme.
"""

import argparse
import shlex
import sys
import tempfile
from pathlib import Path

from solver import HERE, SCHEME_DRIVER, measure

IMPORTED = ["--engine", "imported"]


def compare(options: argparse.Namespace, command: str, program: Path, flags: list[str]) -> None:
    """Under `test`, each side prints its own kind of report, and only Relata's exit status is checked."""
    ours, theirs = [], []
    for _ in range(options.rounds):
        ours.append(measure([options.relata, command, program.name, "--timeout", "600", *flags], program.parent))
        theirs.append(measure(shlex.split(options.scheme), program.parent, SCHEME_DRIVER.format(path=program.name)))
        if command == "run" and ours[-1].lines != theirs[-1].lines[:-1]:
            sys.exit(f"{program}: the output differs")
    mine, peer = (min(runs, key=lambda run: run.milliseconds) for runs in (ours, theirs))
    ratio = mine.milliseconds / peer.milliseconds
    print(f"{program.stem:18} {mine.milliseconds:9.0f} {peer.milliseconds:9.0f} {ratio:7.2f} {mine.megabytes:7.0f} {peer.megabytes:7.0f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("relata", type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--scheme", required=True)
    parser.add_argument("--minikanren", nargs="+", type=Path, help="the files of an implementation, to run workloads/ on")
    parser.add_argument("--tests", nargs="+", type=Path, default=[], help="test files that load their own implementation")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    print(f"{'':18} {'Relata ms':>9} {'peer ms':>9} {'ratio':>7} {'MB':>7} {'peer MB':>7}")
    for program in sorted(HERE.glob("scheme/*.scm")):
        compare(options, "run", program, [])
    for program in options.tests:
        compare(options, "test", program, IMPORTED)
    if options.minikanren:
        loads = "".join(f'(load "{path.resolve().as_posix()}")\n' for path in options.minikanren)
        with tempfile.TemporaryDirectory() as folder:
            for workload in sorted(HERE.glob("workloads/*.scm")):
                program = Path(folder) / workload.name
                program.write_text(loads + workload.read_text())
                compare(options, "run", program, IMPORTED)


if __name__ == "__main__":
    main()
