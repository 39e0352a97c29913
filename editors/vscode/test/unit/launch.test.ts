import assert from "node:assert/strict";
import { test } from "node:test";

import { problemWith, serverArguments } from "../../src/launch";
import { languagesLeftUnserved } from "../../src/neighbours";

test("a server that is missing, or is another program, is named with advice", async () => {
  assert.match(
    (await problemWith("no-such-relata", ".")) ?? "",
    /no-such-relata on your PATH.*\.vsix/,
  );
  assert.match((await problemWith(process.execPath, ".")) ?? "", /is not Relata/);
});

test("naming a Scheme does not turn on the external engine", () => {
  assert.deepEqual(serverArguments({ scheme: "racket" }), ["lsp"]);
  assert.deepEqual(serverArguments({ enabled: true }), ["lsp", "--engine", "external"]);
});

test("only an extension that runs code takes over the plain files of its language", () => {
  const contributes = { languages: [{ id: "racket" }] };
  assert.deepEqual(languagesLeftUnserved([{ contributes }]), ["scheme", "racket"]);
  assert.deepEqual(languagesLeftUnserved([{ contributes, main: "a.js" }]), ["scheme"]);
});
