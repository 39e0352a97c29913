import assert from "node:assert/strict";
import { homedir } from "node:os";
import { test } from "node:test";

import { serverPath } from "../../src/server_path";

const place = { folder: "/project", bundled: "/extension/relata" };

test("the server inside the extension is the default, and then the one on PATH", () => {
  assert.equal(serverPath({ ...place, trusted: true, user: "" }), "/extension/relata");
  assert.equal(serverPath({ trusted: true }), "relata");
});

test("a trusted workspace chooses the server", () => {
  const choices = { ...place, trusted: true, user: "~/relata" };
  assert.equal(serverPath(choices), `${homedir()}/relata`);
  assert.equal(serverPath({ ...choices, workspace: "build/relata" }), "/project/build/relata");
});

test("a workspace that is not trusted cannot, even through the user's relative path", () => {
  const choices = { ...place, trusted: false, workspace: "/project/run-me" };
  assert.equal(serverPath(choices), "/extension/relata");
  assert.equal(serverPath({ ...choices, user: "/opt/relata" }), "/opt/relata");
  assert.equal(serverPath({ ...choices, user: "build/relata" }), "/extension/relata");
});
