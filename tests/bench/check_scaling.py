#!/usr/bin/env python3
"""Measures how `relata check` grows with its input, and what it adds to parsing.

Each figure is a ratio of two medians from this run. The exit status is 1 when one misses its target.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from large_program import large_program
from ratios import report


class Cost(NamedTuple):
    milliseconds: float
    megabytes: float


def cost_of(command: list[str], runs: int) -> Cost:
    """The processor time and peak memory of a command that must succeed."""
    usages = []
    for _ in range(runs):
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise SystemExit(f"{' '.join(command)} failed")
        usages.append(usage)
    return Cost(
        statistics.median(usage.ru_utime + usage.ru_stime for usage in usages) * 1000,
        statistics.median(usage.ru_maxrss for usage in usages) / 1024,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("relata", help="the binary")
    parser.add_argument("bare_parse", help="the binary of the CMake target bare_parse")
    parser.add_argument("--lines", type=int, default=10_000, help="of the smaller program")
    parser.add_argument("--runs", type=int, default=5, help="for each median")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name, "main.scm") for name in ("small", "large")]
        for path, lines in zip(paths, (options.lines, options.lines * 10)):
            path.parent.mkdir()
            path.write_text(large_program(lines))
        small, large = (
            cost_of([options.relata, "check", "--deny-warnings", str(path)], options.runs) for path in paths
        )
        parse = cost_of([options.bare_parse, str(paths[1])], options.runs)
    met = [
        report("time for ten times the lines", large.milliseconds, small.milliseconds, "ms", 12),
        report("memory for ten times the lines", large.megabytes, small.megabytes, "MB", 12),
        report("time / the bare tree-sitter parse", large.milliseconds, parse.milliseconds, "ms", 5),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
