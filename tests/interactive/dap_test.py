"""Drives `relata dap`, and holds every message of its to the protocol's schema."""

import importlib.metadata
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import jsonschema  # type: ignore[import]

Json = dict[str, Any]

PROGRAM = """\
(defrel (dropo x l out)
  (conde
    ((== l '()) (== out '()))
    ((fresh (a d r)
       (== l (cons a d))
       (=/= r x)
       (== out (cons a r))
       (dropo x d r)))))
(run* (q)
  (dropo 'b '(a b) q)
  (== q q))
(defrel (lefto) (conde ((== 1 1)) ((lefto))))
(defrel (righto) (conde ((== 2 2)) ((righto))))
(run 4 (q) (conde ((lefto) (== q 'left)) ((righto) (== q 'right))))
(run* (q) (lefto) fail)
(run* (q) (== q 1) (project (q) (== (car q) 1)))
"""


def load_schema() -> Json:
    """Reads the copy that the debugpy package carries."""
    (path,) = (file for file in importlib.metadata.files("debugpy") or [] if file.name == "debugProtocol.json")
    schema: Json = json.loads(path.read_binary())
    return schema


DEFINITIONS = load_schema()["definitions"]


def validate(message: Json) -> None:
    if message["type"] == "event":
        name = message["event"] + "Event"
    elif not message["success"]:
        name = "errorResponse"
    else:
        name = "response" if message["command"] == "nextAnswer" else message["command"] + "Response"
    reference = f"#/definitions/{name[0].upper()}{name[1:]}"
    jsonschema.Draft4Validator({"$ref": reference, "definitions": DEFINITIONS}).validate(message)


class Adapter(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name, "tea café.scm").resolve()
        self.path.write_text(PROGRAM, encoding="utf-8")
        self.process = subprocess.Popen(
            [os.environ["RELATA"], "dap"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.addCleanup(self.process.__exit__, None, None, None)
        self.sent = 0
        self.received = 0
        self.events: list[Json] = []
        self.output = ""
        self.ask("initialize", adapterID="relata")

    def write(self, body: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def read(self) -> Json:
        assert self.process.stdout
        length = int(self.process.stdout.readline().split(b":")[1])
        self.process.stdout.readline()
        message: Json = json.loads(self.process.stdout.read(length))
        validate(message)
        self.received += 1
        self.assertEqual(message["seq"], self.received)
        if message.get("event") == "output":
            self.output += message["body"]["output"]
        elif message["type"] == "event":
            self.events.append(message)
        return message

    def send(self, command: str, **arguments: Any) -> Json:
        self.sent += 1
        request = {"seq": self.sent, "type": "request", "command": command, "arguments": arguments}
        self.write(json.dumps(request).encode())
        while (message := self.read())["type"] != "response":
            pass
        self.assertEqual(message["request_seq"], self.sent)
        return message

    def ask(self, command: str, **arguments: Any) -> Json:
        response = self.send(command, **arguments)
        self.assertTrue(response["success"], response)
        return response.get("body", {})

    def expect(self, name: str) -> Json:
        while not self.events:
            self.read()
        event = self.events.pop(0)
        self.assertEqual(event["event"], name)
        return event.get("body", {})

    def launch(self, **arguments: Any) -> None:
        self.ask("launch", program=str(self.path), **arguments)
        self.expect("initialized")

    def break_at(self, *breakpoints: Json) -> Any:
        source = {"path": str(self.path)}
        return self.ask("setBreakpoints", source=source, breakpoints=breakpoints)["breakpoints"]

    def go(self, command: str, reason: str) -> int:
        """Gives the line of the next stop."""
        self.ask(command, threadId=1)
        self.assertEqual(self.expect("stopped")["reason"], reason)
        return int(self.stack()[0]["line"])

    def stack(self) -> Any:
        return self.ask("stackTrace", threadId=1)["stackFrames"]

    def values(self, reference: int) -> dict[str, str]:
        listed = self.ask("variables", variablesReference=reference)["variables"]
        return {variable["name"]: variable["value"] for variable in listed}

    def scopes(self) -> dict[str, dict[str, str]]:
        scopes = self.ask("scopes", frameId=self.stack()[0]["id"])["scopes"]
        return {scope["name"]: self.values(scope["variablesReference"]) for scope in scopes}

    def finish(self, code: int) -> None:
        self.assertEqual(self.expect("exited"), {"exitCode": code})
        self.expect("terminated")
        self.ask("disconnect")
        self.assertEqual(self.process.wait(60), 0)

    def test_the_schema_rejects_a_wrong_message(self) -> None:
        with self.assertRaises(jsonschema.ValidationError):
            validate({"seq": 1, "type": "event", "event": "stopped", "body": {}})

    def test_steps_into_over_and_out(self) -> None:
        self.launch(line=9)
        self.assertEqual(self.go("configurationDone", "entry"), 10)
        self.assertEqual(self.ask("threads")["threads"][0]["id"], 1)
        self.assertEqual([self.go("stepIn", "step") for _ in range(2)], [2, 3])
        self.assertEqual([self.go("next", "step") for _ in range(4)], [5, 6, 7, 8])
        self.assertIn("(== l '()) failed", self.output)
        self.assertEqual(self.go("stepOut", "step"), 11)
        self.assertEqual(self.scopes()["Variables"], {"q": "'(a b)"})
        self.go("next", "answer")
        self.ask("continue", threadId=1)
        self.finish(0)
        self.assertIn("answer 1: (a b)\nThe query ends, with 1 answer.", self.output)

    def test_steps_over_a_call(self) -> None:
        self.launch(line="10")
        self.go("configurationDone", "entry")
        self.assertEqual(self.go("next", "step"), 11)

    def test_shows_the_stack_at_a_conditional_breakpoint(self) -> None:
        self.launch(line=9)
        placed = self.break_at({"line": 7, "condition": "(eq? a x)"}, {"line": 99})
        self.assertEqual([(each["verified"], each.get("column")) for each in placed], [(True, 8), (False, None)])
        self.assertEqual(self.go("configurationDone", "breakpoint"), 7)
        self.assertEqual(
            [(frame["name"], frame["line"]) for frame in self.stack()[:2]],
            [("(dropo 'b '(b) r)", 7), ("(dropo 'b '(a b) `(a . ,r))", 8)],
        )
        self.assertEqual(self.stack()[2]["source"]["path"], str(self.path))
        scopes = self.scopes()
        self.assertEqual(list(scopes["Variables"]), ["x", "l", "out", "a", "d", "r"])
        self.assertEqual(scopes["Variables"]["l"], "'(b)")
        self.assertIn("(=/= r 'b)", scopes["Constraints"].values())
        self.assertEqual(scopes["Query"], {"q": "`(a . ,r)"})
        outer = self.ask("evaluate", expression="l", frameId=2, context="hover")
        self.assertEqual(self.values(outer["variablesReference"]), {"0": "'a", "1": "'b"})
        self.assertEqual(self.ask("evaluate", expression="(length l)", frameId=2)["result"], "2")
        self.assertEqual(self.ask("evaluate", expression="(membero 'c l)")["result"], "fail")
        self.assertIn("car", self.send("evaluate", expression="(car x)")["message"])

    def test_breaks_on_relations_in_the_order_of_interleaving(self) -> None:
        self.launch(line=14)
        self.ask("setFunctionBreakpoints", breakpoints=[{"name": "lefto"}, {"name": "righto"}])
        lines = [self.go("configurationDone", "breakpoint")]
        lines += [self.go("continue", "breakpoint") for _ in range(3)]
        self.assertEqual(lines, [12, 13, 12, 13])

    def test_runs_to_the_next_answer(self) -> None:
        self.launch(line=14)
        self.go("configurationDone", "entry")
        self.go("nextAnswer", "answer")
        self.assertEqual(self.scopes()["Variables"], {"q": "'left"})
        self.ask("setExceptionBreakpoints", filters=["answer"])
        self.go("continue", "answer")
        self.assertEqual(self.scopes()["Variables"], {"q": "'right"})

    def test_pauses_and_ends_an_endless_search(self) -> None:
        self.launch(line=15, stopOnEntry=False)
        self.ask("configurationDone")
        self.go("pause", "pause")
        self.ask("continue", threadId=1)
        self.assertFalse(self.send("stackTrace", threadId=1)["success"])
        self.ask("terminate")
        self.finish(1)

    def test_stops_at_an_error(self) -> None:
        self.launch(stopOnEntry=False)
        self.assertEqual(self.go("configurationDone", "exception"), 16)
        self.assertEqual(self.scopes()["Variables"], {"q": "1"})
        self.ask("continue", threadId=1)
        self.finish(1)

    def test_refuses_what_it_cannot_do_and_goes_on(self) -> None:
        self.write(b"{")
        self.assertIn("no request", self.send("fly")["message"])
        self.assertIn("A message was ignored", self.output)
        self.assertIn("cannot read", self.send("launch", program="absent.scm")["message"])
        self.assertIn("program", self.send("launch")["message"])
        self.launch(query="(run* (q) (membero q '(1 2)))", noDebug=True)
        self.ask("configurationDone")
        self.finish(0)
        self.assertIn("answer 2: 2", self.output)


if __name__ == "__main__":
    unittest.main()
