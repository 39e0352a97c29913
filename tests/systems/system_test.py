#!/usr/bin/env python3
"""Tries a built or installed relata on what differs between systems: paths, bytes, streams and processes.

Without --schemes it needs only Python, so it runs wherever Relata does.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path
from typing import Any
from urllib.parse import quote

PROJECT = Path(__file__).resolve().parents[2]
LIBRARY = "(defrel (drinko x)\r\n  (conde ((== x 'café)) ((== x '茶))))\r\n"
MAIN = '(load "lib é/drinks λ.scm")\r\n(run* (q) (drinko q))\r\n(run* (q) (drinko q q))\r\n'
UNQUOTED = "; é\r\n(defrel (r x)\r\n(fresh (y) (== y 1) (== x `(a y))))\r\n"
# For each Scheme: a file's extension, its first line, and how it starts a test of two values.
SCHEMES = {
    "chez": ("scm", '(load "my lib/twice.scm")', '(test "same"'),
    "guile": ("scm", '(use-modules (srfi srfi-64)) (load "my lib/twice.scm")', '(test-equal "same"'),
    "racket": ("rkt", '#lang racket (require rackunit) (include "my lib/twice.scm")', "(check-equal?"),
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("relata", type=lambda name: str(Path(shutil.which(name) or name).absolute()))
parser.add_argument("--wine", action="store_true", help="it is for Windows, and sees this disk as Z:")
parser.add_argument("--without-answers", action="store_true", help="skip tests/cases/answers")
parser.add_argument("--schemes", type=lambda names: names.split(","), default=[],
                    help="those of chez,guile,racket that the external engine must be able to run")
options, unittest_arguments = parser.parse_known_args()
IS_WINDOWS = options.wine or sys.platform == "win32"


def as_seen(path: Path) -> str:
    """The absolute path as relata's own system writes it."""
    return "Z:" + str(path).replace("/", "\\") if options.wine else str(path)


def uri_of(path: Path) -> str:
    """As VS Code spells it: with a drive's letter in lower case, and its colon escaped."""
    text = as_seen(path).replace("\\", "/")
    return "file://" + quote("/" + text[0].lower() + text[1:] if IS_WINDOWS else text)


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve() / "my café"
        self.library = self.write("lib é/drinks λ.scm", LIBRARY)
        self.main = self.write("déjà vu.scm", MAIN)

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
        return path

    def relata(self, *arguments: str, status: int = 0, given: str = "") -> str:
        result = subprocess.run([options.relata, *arguments], cwd=self.folder, input=given.encode(),
                                capture_output=True, timeout=240)
        self.assertEqual(result.returncode, status, result.stderr.decode())
        return result.stdout.decode()


class CommandLine(InFolder):
    @unittest.skipIf(options.without_answers, "not wanted")
    def test_gives_the_reference_answers(self) -> None:
        cases = sorted((PROJECT / "tests/cases/answers").glob("*.scm"))
        self.assertTrue(cases)
        for case in cases:
            with self.subTest(case.name):
                self.assertEqual(self.relata("run", as_seen(case)), case.with_suffix(".out").read_text("utf-8"))

    def test_runs_across_an_import(self) -> None:
        self.assertEqual(self.relata("run", as_seen(self.main), status=1).splitlines()[0], "(café 茶)")

    def test_collects_garbage_in_a_large_heap(self) -> None:
        self.write("big.scm", "(define (upto n l) (if (= n 0) l (upto (- n 1) (cons n l))))\n"
                              "(run* (q) (== q (length (upto 1500000 '()))))")
        self.assertEqual(self.relata("run", "big.scm"), "(1500000)\n")

    def test_has_the_stack_for_deep_nesting(self) -> None:
        self.write("deep.scm", "(run* (q) " + "(fresh () " * 1900 + "(== q 1)" + ")" * 1901)
        self.assertEqual(self.relata("run", "deep.scm"), "(1)\n")

    def test_goes_on_after_an_error_and_a_time_limit(self) -> None:
        """Both unwind the C++ stack."""
        self.write("stops.scm", "(run* (q) (== q (car '())))\n(define (spin) (spin))\n"
                                "(run* (q) (== q (spin)))\n(run* (q) (== q 'last))")
        self.assertEqual(self.relata("run", "stops.scm", "--timeout", "2", status=1), "()\n()\n(last)\n")

    def test_checks_a_folder(self) -> None:
        self.write(".gitignore", "/lib é/old*\n")
        self.write("lib é/old.scm", "(run* (q) (absento))")
        found = json.loads(self.relata("check", "--format", "json", status=1))["diagnostics"]
        self.assertEqual([(d["file"], d["line"], d["rule"]) for d in found], [("déjà vu.scm", 3, "wrong-arity")])

    def test_fixes_and_formats_in_place(self) -> None:
        path = self.write("à refaire.scm", UNQUOTED)
        self.relata("check", "--fix", "--unsafe-fixes", as_seen(path))
        fixed = UNQUOTED.replace("(a y)", "(a ,y)")
        self.assertEqual(path.read_bytes().decode(), fixed)
        self.assertEqual(self.relata("fmt", "."), "Formatted à refaire.scm\n")
        self.assertEqual(path.read_bytes().decode(), fixed.replace("(fresh", "  (fresh"))
        self.assertEqual(len(list(self.folder.iterdir())), 3)

    def test_formats_below_a_long_path(self) -> None:
        path = self.write("/".join(["a long name " * 8 + "é"] * 3) + "/a.scm", " (f)\n")
        self.relata("fmt", ".")
        self.assertEqual(path.read_bytes(), b"(f)\n")

    def test_expands_wildcards(self) -> None:
        pattern = "lib ?\\*.scm" if IS_WINDOWS else "lib ?/*.scm"
        self.assertEqual(self.relata("check", pattern), "No problems in 1 file.\n")

    def test_passes_bytes_through_its_streams(self) -> None:
        text = '(f "\x1a é")\r\n(g "\n")\r\n'
        self.assertEqual(self.relata("fmt", "-", given="  " + text), text)

    @unittest.skipUnless(IS_WINDOWS, "names have one spelling")
    def test_takes_other_spellings_for_one_file(self) -> None:
        summary = self.relata("check", "lib é\\drinks λ.scm", "LIB É/Drinks λ.SCM")
        self.assertEqual(summary, "No problems in 1 file.\n")


class Repl(InFolder):
    def test_answers_what_is_piped_in(self) -> None:
        typed = "(define hot '茶)\r\n(run 1 (q)\r\n  (drinko q))\r\n:more\r\n(run* (q) (drinko q) (== q hot))\r\n"
        self.assertEqual(self.relata("repl", as_seen(self.library), given=typed), "(café)\n(茶)\n(茶)\n")


@unittest.skipUnless(options.schemes, "--schemes names none")
class ExternalEngine(InFolder):
    def test_runs_each_scheme_again_after_a_time_limit(self) -> None:
        self.write("my lib/twice.scm", "(define (twice x) (* 2 x))\r\n")
        self.write("data", "42")
        for scheme in options.schemes:
            extension, header, same = SCHEMES[scheme]
            lines = [header,
                     f"{same} (twice 2) 5)",
                     f"{same} (let spin () (spin)) 1)",
                     f'{same} (call-with-input-file "data" read) (twice 21))']
            path = self.write(f"in {scheme}.{extension}", "\r\n".join(lines))
            with self.subTest(scheme):
                report = self.relata("test", path.name, "--engine", "external", "--timeout", "3", status=1)
                self.assertRegex(report, r"(?s):2:1: failed.*:3:1: failed.*time limit.*\n1 passed, 2 failed, 0 skipped")


class Client(InFolder):
    """Exchanges the framed JSON messages that both servers use."""

    def start(self, command: str) -> None:
        self.server = subprocess.Popen([options.relata, command], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.addCleanup(self.server.__exit__, None, None, None)
        self.addCleanup(self.server.kill)
        watchdog = threading.Timer(240, self.server.kill)
        watchdog.start()
        self.addCleanup(watchdog.cancel)

    def transmit(self, message: dict[str, Any]) -> None:
        body = json.dumps(message, ensure_ascii=False).encode()
        assert self.server.stdin
        self.server.stdin.write(f"Content-Length: {len(body)}\r\n\r\n".encode() + body)
        self.server.stdin.flush()

    def receive(self) -> Any:
        assert self.server.stdout
        header = self.server.stdout.readline() + self.server.stdout.readline()
        self.assertRegex(header, rb"\AContent-Length: \d+\r\n\r\n\Z")
        return json.loads(self.server.stdout.read(int(header.split()[1])))


class DebugAdapter(Client):
    def ask(self, command: str, until: str = "", **arguments: Any) -> Any:
        """Gives the response's body, once the event `until` has come too."""
        self.sent += 1
        self.transmit({"seq": self.sent, "type": "request", "command": command, "arguments": arguments})
        response = None
        while response is None or until:
            message = self.receive()
            if message["type"] == "response":
                self.assertTrue(message["success"], message)
                response = message
            elif message["event"] == until:
                until = ""
        return response.get("body")

    def test_stops_at_a_breakpoint_in_another_file(self) -> None:
        self.sent = 0
        self.start("dap")
        self.ask("initialize", adapterID="relata")
        self.ask("launch", until="initialized", program=as_seen(self.main), line=2)
        placed = self.ask("setBreakpoints", source={"path": as_seen(self.library)}, breakpoints=[{"line": 2}])
        self.assertTrue(placed["breakpoints"][0]["verified"])
        self.ask("configurationDone", until="stopped")
        frames = self.ask("stackTrace", threadId=1)["stackFrames"]
        self.assertEqual([(frame["source"]["path"], frame["line"]) for frame in frames],
                         [(as_seen(path).replace("\\", "/"), 2) for path in (self.library, self.main)])
        self.ask("setBreakpoints", source={"path": as_seen(self.library)}, breakpoints=[])
        self.ask("nextAnswer", until="stopped", threadId=1)
        frame = self.ask("stackTrace", threadId=1)["stackFrames"][0]
        self.assertEqual(self.ask("evaluate", expression="q", frameId=frame["id"])["result"], "'café")
        self.ask("continue", until="terminated", threadId=1)
        self.ask("disconnect")
        self.assertEqual(self.server.wait(), 0)


class LanguageServer(Client):
    def send(self, **message: Any) -> None:
        self.transmit({"jsonrpc": "2.0", **message})

    def ask(self, method: str, **params: Any) -> Any:
        self.send(id=method, method=method, params=params)
        while (reply := self.receive()).get("id") != method:
            pass
        return reply["result"]

    def open(self, uri: str, text: str) -> dict[str, str]:
        document = {"uri": uri, "languageId": "scheme", "version": 1, "text": text}
        self.send(method="textDocument/didOpen", params={"textDocument": document})
        return {"uri": uri}

    def first_diagnostics(self) -> tuple[str, list[str]]:
        while not (published := self.receive().get("params", {})).get("diagnostics"):
            pass
        return published["uri"], [each["code"] for each in published["diagnostics"]]

    def test_serves_a_session(self) -> None:
        self.start("lsp")
        self.ask("initialize", rootUri=uri_of(self.folder), capabilities={})
        self.send(method="initialized", params={})
        main = self.open(uri_of(self.main), MAIN)
        self.assertEqual(self.first_diagnostics(), (main["uri"], ["wrong-arity"]))

        def hover(document: dict[str, str], line: int) -> str:
            return str(self.ask("textDocument/hover", textDocument=document,
                                position={"line": line, "character": 2})["contents"])

        self.assertIn("茶", hover(main, 1))
        found = self.ask("textDocument/definition", textDocument=main, position={"line": 1, "character": 12})
        self.assertIn(uri_of(self.library), json.dumps(found))
        self.open(uri_of(self.library), LIBRARY.replace("茶", "unsaved"))
        self.assertIn("unsaved", hover(main, 1))
        self.assertIn("1234", hover(self.open("untitled:Untitled-1", "(run* (q) (== q (+ 1230 4)))"), 0))

        for name, text, edits in (("à.scm", UNQUOTED, 1), ("salt.sls", "web:\n  - name: web\n", 0)):
            document = self.open(uri_of(self.folder / name), text)
            self.assertEqual(len(self.ask("textDocument/formatting", textDocument=document, options={})), edits)
        self.ask("shutdown")
        self.send(method="exit")
        self.assertEqual(self.server.wait(), 0)


if __name__ == "__main__":
    unittest.main(argv=[sys.argv[0], *unittest_arguments])
