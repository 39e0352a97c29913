#!/usr/bin/env python3
"""Measures the solver side by side with its peers, and checks every answer.

Relata is charged for its whole process, and so is compiled Prolog; another peer only for solving.
Times are CPU times, the least of several rounds in which Relata and the peer take turns.

--scheme is a command that has faster-minikanren loaded in Chez Scheme and evaluates its standard
input. --prolog is SWI-Prolog's command with its flags. --gplc is GNU Prolog's compiler.
"""

import argparse
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
# Times each form that is a query, and prints the sum in milliseconds on a last line.
SCHEME_DRIVER = """
(let ((port (open-input-file "{path}")))
  (let next ((total 0))
    (let ((form (read port)))
      (cond ((eof-object? form) (display total) (newline))
            ((memq (car form) '(run run*))
             (let* ((solve (eval `(lambda () ,form))) (start (cpu-time)) (answers (solve)) (end (cpu-time)))
               (write answers) (newline) (next (+ total (- end start)))))
            (else (eval form) (next total))))))
"""
PROLOG_DRIVER = (
    "statistics(cputime, Start), findall(A, answer(A), All), statistics(cputime, End), length(All, Count),"
    "Time is (End - Start) * 1000, format('~d~n~3f~n', [Count, Time])"
)
# GNU Prolog has no numlist/3.
COMPILED_PROLOG_DRIVER = """
numlist(Low, High, []) :- Low > High, !.
numlist(Low, High, [Low|Rest]) :- Next is Low + 1, numlist(Next, High, Rest).
main :- findall(A, answer(A), All), length(All, Count), write(Count), nl, halt.
:- initialization(main).
"""


@dataclass
class Measurement:
    lines: list[str]
    milliseconds: float
    megabytes: float


def measure(command: list[str], folder: Path, text: str = "") -> Measurement:
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as output:
        source.write(text)
        source.seek(0)
        process = subprocess.Popen(command, stdin=source, stdout=output, cwd=folder)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"{shlex.join(command)} failed")
        output.seek(0)
        return Measurement(output.read().splitlines(), 1000 * (usage.ru_utime + usage.ru_stime), usage.ru_maxrss / 1024)


def measure_peer(command: list[str], folder: Path, text: str = "") -> Measurement:
    whole = measure(command, folder, text)
    return Measurement(whole.lines[:-1], float(whole.lines[-1]), whole.megabytes)


def sorted_answers(line: str) -> list[str]:
    depth = 0
    marked = []
    for char in line[1:-1]:
        depth += (char == "(") - (char == ")")
        marked.append("\n" if char == " " and depth == 0 else char)
    return sorted("".join(marked).splitlines())


def report_row(name: str, rounds: list[tuple[Measurement, Measurement]]) -> float:
    ours = min((run for run, _ in rounds), key=lambda run: run.milliseconds)
    theirs = min((run for _, run in rounds), key=lambda run: run.milliseconds)
    ratio = theirs.milliseconds / ours.milliseconds
    print(f"{name:18} {ours.milliseconds:9.1f} {theirs.milliseconds:9.1f} {ratio:7.1f}x {ours.megabytes:7.0f} {theirs.megabytes:7.0f}", flush=True)
    return ratio


def against_scheme(options: argparse.Namespace, workload: Path) -> float:
    rounds = []
    for _ in range(options.rounds):
        ours = measure([options.relata, "run", workload.name], workload.parent)
        theirs = measure_peer(shlex.split(options.scheme), workload.parent, SCHEME_DRIVER.format(path=workload.name))
        if ours.lines != theirs.lines:
            sys.exit(f"{workload}: the answers differ")
        rounds.append((ours, theirs))
    return report_row(workload.stem, rounds)


def against_prolog(options: argparse.Namespace, program: Path, run_peer: Callable[[], Measurement]) -> float:
    workload = HERE / "workloads" / f"{program.stem}.scm"
    [expected] = workload.with_suffix(".out").read_text().splitlines()
    rounds = []
    for _ in range(options.rounds):
        ours = measure([options.relata, "run", workload.name, "--strategy", "planned"], workload.parent)
        theirs = run_peer()
        if sorted_answers(ours.lines[0]) != sorted_answers(expected) or theirs.lines != [str(len(sorted_answers(expected)))]:
            sys.exit(f"{workload}: the answers differ")
        rounds.append((ours, theirs))
    return report_row(program.stem, rounds)


def against_interpreted_prolog(options: argparse.Namespace, program: Path) -> float:
    command = [*shlex.split(options.prolog), "-g", PROLOG_DRIVER, "-t", "halt", program.name]
    return against_prolog(options, program, lambda: measure_peer(command, program.parent))


def against_compiled_prolog(options: argparse.Namespace, program: Path) -> float:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "peer.pl").write_text(program.read_text() + COMPILED_PROLOG_DRIVER)
        subprocess.run([*shlex.split(options.gplc), "--no-top-level", "peer.pl"], cwd=folder, check=True)
        return against_prolog(options, program, lambda: measure([str(folder / "peer")], folder))


def print_header(title: str) -> None:
    print(f"\n{title:18} {'Relata ms':>9} {'peer ms':>9} {'faster':>8} {'MB':>7} {'peer MB':>7}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("relata", type=lambda path: str(Path(path).resolve()))
    parser.add_argument("workloads", nargs="*", type=Path, help="for --scheme; by default, those in workloads/")
    parser.add_argument("--scheme")
    parser.add_argument("--prolog")
    parser.add_argument("--gplc")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    if not (options.scheme or options.prolog or options.gplc):
        parser.error("give a peer: --scheme, --prolog or --gplc")
    if options.scheme:
        print_header("interleave")
        ratios = [against_scheme(options, path) for path in options.workloads or sorted(HERE.glob("workloads/*.scm"))]
        others = sorted(ratios)[:-1] or ratios
        print(f"geometric mean without the best {statistics.geometric_mean(others):.1f}x, least {min(ratios):.1f}x")
    for peer, compare in ((options.prolog, against_interpreted_prolog), (options.gplc, against_compiled_prolog)):
        if peer:
            print_header("planned")
            for program in sorted(HERE.glob("prolog/*.pl")):
                compare(options, program)


if __name__ == "__main__":
    main()
