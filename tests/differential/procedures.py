#!/usr/bin/env python3
"""Compares the built-in procedures with Chez Scheme's or Racket's: procedures.py RELATA HOST [NAME...]

Each procedure gets no argument, each sample, and seeded draws of two and three samples. Prints the
calls for which Relata has another value (DIFFERS), an error (refuses) or no error (accepts), and exits
with 1 if there are any of the first kind.
"""

import random
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

ANALYZER = Path(__file__).resolve().parents[2] / "analyzer"
COMMANDS = {"chez": ["chezscheme", "--script"], "racket": ["racket"]}
SAMPLES = r"""0; 1; 2; 3; -1; -4; 4; 1/2; -7/2; 2.0; -2.5; 0.0; +inf.0; #f; #t; 'a
#\a; #\Z; (string); (string #\a); (string-copy "a b  c"); (string-copy " Ab,,1 "); (string-copy "1e2")
'(); (list 1); (list 3 1 2); (list 1 2 1 4); (list 'a 'b); (cons 1 2); (list (list 1 2) (list 3))
(list (cons 'a 1) (cons 2 3)); (list "b" "a"); (list #\a #\b); (vector); (vector 3 1 2); (box 1)
list; odd?; <; equal?; -; values"""
# Their results depend on the machine, the clock or the reader, or they do not return.
LEFT_OUT = re.compile(
    r"""exit|emergency-exit|abort|reset|break|eval|interpret|compile|shuffle|engine-\w+|circular-list
    |.*(random|time|seconds|gensym|hash-code|-hash|namespace|environment|port|syntax|print|collect).*
    |read.*|peek.*|write.*|display.*|newline|warningf?|flush.*|char-ready\?|(fx|fl[^ao]).*|fail-check
    |(put|get|rem)prop|in-.*|getenv|(debug|optimize)-level|pretty.*|current-.*|datum->.*|generate-.*|check.*""",
    re.VERBOSE,
)
DRAWS = 500
# An unsupported call ends its top-level form, and the next goes on after it.
FORMS = 150
DRIVER = """
(define (plain value)
  (cond ((procedure? value) 'procedure)
        ((pair? value) (cons (plain (car value)) (plain (cdr value))))
        ((or (number? value) (string? value) (symbol? value) (char? value) (boolean? value)
             (null? value)) value)
        ((vector? value) (list->vector (plain (vector->list value))))
        (else 'object)))
(define (sample index) ((vector-ref samples index)))
(define (try procedure)
  (unless (null? calls)
    (let ((call (car calls)))
      (set! calls (cdr calls))
      (let ((result (CATCH (plain (call-with-values
                                   (lambda () (apply procedure (map sample call))) list)))))
        (printf "~s\\t~s\\n" call result))
      (try procedure))))
"""
CATCH = {"chez": "guard (raised (#t 'error))", "racket": "with-handlers ((void (lambda (_) 'error)))"}


def procedures_of(host: str) -> list[str]:
    listed = (ANALYZER / "prelude/names" / f"{host}.txt").read_text().splitlines()
    real = {line[:-2] for line in listed if line.endswith(" p")}
    own = set(re.split(r'[\s"]+', (ANALYZER / "expand/core/primitive.cpp").read_text()))
    for file in (ANALYZER / "prelude").glob("s*.scm"):
        if not file.stem.endswith("-racket" if host == "chez" else "-chez"):
            own.update(re.findall(r"^\(define \((\S+?)[ )]", file.read_text(), re.MULTILINE))
    return sorted(name for name in real & own if not LEFT_OUT.fullmatch(name))


def results(command: list[str], file: Path) -> dict[str, str]:
    try:
        output = subprocess.run([*command, file], capture_output=True, timeout=4, check=False).stdout
    except subprocess.TimeoutExpired as stopped:
        output = stopped.stdout or b""
    lines = output.decode(errors="replace").splitlines()
    return dict(line.split("\t", 1) for line in lines if "\t" in line)


def main(relata: str, host: str, *names: str) -> int:
    samples = re.split(r"; |\n", SAMPLES)
    indexes = range(len(samples))
    draw = random.Random(1)
    calls: list[list[int]] = [[], *([index] for index in indexes)]
    calls += [[first, second] for first in indexes for second in indexes]
    calls += [draw.choices(indexes, k=3) for _ in range(DRAWS)]
    calls += [[first, *draw.choices(indexes, k=2)] for first in indexes[-6:] for _ in range(DRAWS // 3)]
    start = "#lang racket/base\n(require racket/list racket/string racket/math racket/function racket/bool racket/vector racket/set racket/format racket/promise)" if host == "racket" else ""
    start += f"(define samples (vector {' '.join(f'(lambda () {each})' for each in samples)}))"
    start += f"(define calls '{str(calls).replace(',', '')})"
    start += DRIVER.replace("CATCH", CATCH[host])
    wrong_values = 0
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "calls.rkt" if host == "racket" else "calls.scm")
        for name in names or procedures_of(host):
            file.write_text(start + f"(try {name})\n" * FORMS)
            expected = results(COMMANDS[host], file)
            differences = defaultdict(list)
            for call, found in results([relata, "run", "--timeout", "2"], file).items():
                if found == expected.get(call, found):
                    continue
                kind = {found: "refuses", expected[call]: "accepts"}.get("error", "DIFFERS")
                arguments = " ".join(samples[int(index)] for index in call[1:-1].split())
                differences[kind].append(f"({name} {arguments}) {found[:40]} for {expected[call][:40]}")
            for kind, examples in differences.items():
                shown = draw.sample(examples, min(2, len(examples)))
                print(f"{kind} {len(examples)}: {'; '.join(shown)}", flush=True)
            wrong_values += len(differences["DIFFERS"])
    return int(wrong_values > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
