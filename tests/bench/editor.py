#!/usr/bin/env python3
"""Measures how the language server feels: edit latency, memory over edits, and start-up.

Each figure is a ratio of two measurements from this run. The exit status is 1 when one misses
its target.
"""

import argparse
import itertools
import json
import random
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from large_program import large_program
from ratios import report

Message = dict[str, Any]

ENDLESS_QUERY = "(run* (q) (let loop ((n 0)) (fresh () (loop (+ n 1)))))"
SMALL_QUERY = "(run* (x y) (joino x y '(1 2 3)))"
SMALL_RELATION = """(defrel (joino l s out)
  (conde
    ((== l '()) (== s out))
    ((fresh (a d rest) (== l `(,a . ,d)) (== out `(,a . ,rest)) (joino d s rest)))))
"""


class Client:
    """One `relata lsp` process with one file."""

    def __init__(self, relata: str, folder: Path) -> None:
        self.process = subprocess.Popen([relata, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document: Message = {"uri": (folder / "main.scm").as_uri()}
        self.version = 0
        self.ids = itertools.count(1)
        self.ask("initialize", {"rootUri": folder.as_uri(), "capabilities": {}})
        self.send({"method": "initialized", "params": {}})

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.communicate()

    def send(self, message: Message) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def wait_for(self, matches: Callable[[Message], bool]) -> Message:
        assert self.process.stdout
        while header := self.process.stdout.readline():
            self.process.stdout.readline()
            message: Message = json.loads(self.process.stdout.read(int(header.split(b":")[1])))
            if matches(message):
                return message
        raise SystemExit("the server ended")

    def start(self, method: str, params: Message) -> int:
        request = next(self.ids)
        self.send({"id": request, "method": method, "params": params})
        return request

    def reply_to(self, request: int) -> Message:
        return self.wait_for(lambda message: bool(message.get("id") == request))

    def ask(self, method: str, params: Message) -> Any:
        return self.reply_to(self.start(method, params))["result"]

    def open(self, text: str) -> None:
        document = {**self.document, "languageId": "scheme", "version": 0, "text": text}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": document}})

    def change(self, change: Message) -> None:
        self.version += 1
        params = {"textDocument": {**self.document, "version": self.version}, "contentChanges": [change]}
        self.send({"method": "textDocument/didChange", "params": params})

    def diagnostics(self) -> list[Message]:
        published = self.wait_for(lambda message: bool(message.get("params", {}).get("version") == self.version))
        return list(published["params"]["diagnostics"])

    def resident_megabytes(self) -> float:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.process.pid)])) / 1024


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def keystrokes(text: str) -> Iterator[Message]:
    """Types a new goal into one relation after another, a key at a time, and then deletes it.

    No parenthesis is closed for the typist, so most versions of the text are unbalanced.
    """
    chance = random.Random(1)
    lines = text.split("\n")
    places = [number for number, line in enumerate(lines) if re.match(r" +\(== \w", line)]

    def between(line: int, start: int, end: int) -> Message:
        return {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}

    while True:
        line = chance.choice(places)
        column = lines[line].index("(")
        goal = f"(=/= {lines[line].split()[1]} 'new{chance.randrange(10**6)}) "
        for typed, key in enumerate(goal):
            yield {"range": between(line, column + typed, column + typed), "text": key}
        yield {"range": between(line, column, column + len(goal)), "text": ""}


def edit_times(client: Client, edits: Iterator[Message], count: int) -> list[float]:
    def edit() -> None:
        client.change(next(edits))
        client.diagnostics()

    return [milliseconds(edit) for _ in range(count)]


def cold_time(relata: str, folder: Path, text: str) -> float:
    with Client(relata, folder) as client:

        def analyse() -> None:
            client.open(text)
            faults = [found for found in client.diagnostics() if found["severity"] <= 2]
            if faults:
                raise SystemExit(f"the generated program is not clean: {faults[0]}")

        return milliseconds(analyse)


def first_hover_time(relata: str, folder: Path) -> float:
    start = time.perf_counter()
    with Client(relata, folder) as client:
        client.open(SMALL_RELATION + SMALL_QUERY)
        position = {"line": SMALL_RELATION.count("\n"), "character": 2}
        hover = client.ask("textDocument/hover", {"textDocument": client.document, "position": position})
        elapsed = (time.perf_counter() - start) * 1000
    if "x = (1 2 3)" not in hover["contents"]["value"]:
        raise SystemExit(f"the hover has no answers: {hover}")
    return elapsed


def measure_editing(relata: str, folder: Path, options: argparse.Namespace) -> list[bool]:
    text = large_program(options.lines)
    cold = statistics.median(cold_time(relata, folder, text) for _ in range(options.runs))
    edits = keystrokes(text)
    with Client(relata, folder) as client:
        client.open(text)
        client.diagnostics()
        idle = edit_times(client, edits, options.timed_edits)

        params = {"textDocument": client.document, "query": ENDLESS_QUERY, "timeoutMs": 3_600_000}
        query = client.start("relata/run", params)
        busy = edit_times(client, edits, options.timed_edits)
        client.send({"method": "$/cancelRequest", "params": {"id": query}})
        if "error" not in client.reply_to(query):
            raise SystemExit("the endless query ended")

        edit_times(client, edits, options.edits // 10)
        early = client.resident_megabytes()
        edit_times(client, edits, options.edits - options.edits // 10)
        late = client.resident_megabytes()

    print(f"median edit: {statistics.median(idle):.1f} ms, {statistics.median(busy):.1f} ms with a query running")
    idle_p95, busy_p95 = (statistics.quantiles(times, n=20)[-1] for times in (idle, busy))
    return [
        report("edit, 95th percentile / cold analysis", idle_p95, cold, "ms", 0.5),
        report("the same with a query running", busy_p95, cold, "ms", 0.5),
        report(f"memory after {options.edits} edits / after a tenth", late, early, "MB", 1.1),
    ]


def measure_start(relata: str, folder: Path, options: argparse.Namespace) -> bool:
    def start_peer() -> None:
        subprocess.run(shlex.split(options.peer), stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=True)

    pairs = [(first_hover_time(relata, folder), milliseconds(start_peer)) for _ in range(options.runs)]
    ours, peer = (statistics.median(times) for times in zip(*pairs))
    return report("start to hover answers / the peer's start", ours, peer, "ms", 0.05)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("relata", help="the binary")
    parser.add_argument("--peer", help="a command that loads a miniKanren and exits")
    parser.add_argument("--lines", type=int, default=10_000)
    parser.add_argument("--timed-edits", type=int, default=500)
    parser.add_argument("--edits", type=int, default=10_000, help="for the memory figure")
    parser.add_argument("--runs", type=int, default=9, help="for each median")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        met = measure_editing(options.relata, Path(folder), options)
        if options.peer:
            met.append(measure_start(options.relata, Path(folder), options))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
