"""Types at `relata repl` through a terminal."""

import os
import tempfile
import unittest
from pathlib import Path

import pexpect  # type: ignore[import]

UP, LEFT, HOME = "\x1b[A", "\x1b[D", "\x01"
# The empty prompt, as the line editor draws it.
PROMPT = "\x1b[J> \r\x1b[2C"


class Repl(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.home = Path(folder.name)
        self.write("tea")
        self.start()

    def write(self, drink: str) -> None:
        (self.home / "a.scm").write_text(f"(defrel (drinkableo x) (== x '{drink}))\n")

    def start(self) -> None:
        home = str(self.home)
        environment = {**os.environ, "HOME": home, "XDG_STATE_HOME": home, "TERM": "xterm", "NO_COLOR": "1"}
        self.terminal = pexpect.spawn(
            os.environ["RELATA"], ["repl", "a.scm"], cwd=home, env=environment, encoding="utf-8", timeout=120
        )
        self.addCleanup(self.terminal.close, True)
        self.see(PROMPT)

    def see(self, text: str) -> None:
        self.terminal.expect_exact(text)

    def enter(self, keys: str, *expected: str) -> None:
        self.terminal.send(keys + "\r")
        for text in (*expected, PROMPT):
            self.see(text)

    def test_edits_a_line(self) -> None:
        self.enter(f"run* (q) (== q 'caéx)){LEFT * 2}\x7f{LEFT}f{HOME}(", "\n(café)\r")

    def test_takes_a_form_over_several_lines(self) -> None:
        self.terminal.send("(run* (q)\r")
        self.see("(run* (q)\r\r\n    \r")
        self.enter(f"(== q 1)){UP}\x05 (== 2 2)", "\n(1)\r")

    def test_completes_names(self) -> None:
        self.terminal.send("(run* (q) (drin\t")
        self.see("(drinkableo")
        self.enter(" q))", "\n(tea)\r")
        self.terminal.send("(cond\t")
        self.see("conda  conde")

    def test_keeps_its_history_between_sessions(self) -> None:
        self.enter("(+ 40\r2)", "\n42\r")
        self.enter("(+ 1 1)", "\n2\r")
        self.terminal.sendeof()
        self.terminal.expect(pexpect.EOF)
        self.assertEqual(self.terminal.wait(), 0)
        self.start()
        self.enter(UP * 2, "\n42\r")
        self.enter("1 1\x12", "\n2\r")

    def test_gives_more_answers_on_demand(self) -> None:
        self.enter("(run 1 (q) (membero q '(a b c d)))", "\n(a)\r")
        self.enter(":more 2", "\n(b c)\r")
        self.enter(":why 3", "Answer 3 is c.")
        self.enter(":more", "\n(d)\r", "no more")
        self.enter("(run* (q) alwayso)", ":more looks for more")

    def test_ctrl_c_stops_the_query_and_keeps_the_definitions(self) -> None:
        self.enter("(define kept 'yes)")
        self.terminal.send('(run* (q) (project () (begin (display (+ 6000 1)) (newline) nevero)))\r')
        self.see("6001")
        self.terminal.sendintr()
        self.see("stopped")
        self.see(PROMPT)
        self.terminal.send("(unfinished")
        self.see("(unfinished")
        self.terminal.sendintr()
        self.see(PROMPT)
        self.enter("(run* (q) (== q kept))", "\n(yes)\r")

    def test_reloads_a_changed_file(self) -> None:
        self.enter("(run* (q) (drinkableo q))", "\n(tea)\r")
        self.write("coffee")
        self.enter(UP, "reloaded a.scm", "\n(coffee)\r")
        self.enter(":missing tea", "tea is not an answer")


if __name__ == "__main__":
    unittest.main()
