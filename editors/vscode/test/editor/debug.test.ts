import assert from "node:assert/strict";
import { test } from "node:test";

import { useWindow } from "./window";

const code = useWindow({
  files: {
    "drop.scm": `(defrel (dropo x l out)
  (conde
    ((== l '()) (== out '()))
    ((== l (cons x out)))
    ((fresh (a d r)
       (== l (cons a d))
       (== out (cons a r))
       (dropo x d r)))))

(run* (q) (dropo 'b '(a b "<img src=x>") q))
`,
  },
});

const frame = (text: string | RegExp) => code.see(".debug-call-stack .stack-frame", text);
const variable = (text: RegExp) => code.see(".debug-variables .expression", text);
const lens = (name: string) => code.page.locator(".codelens-decoration a", { hasText: name });

async function stop(): Promise<void> {
  await code.press("Shift+F5");
  await code.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
}

test("F5 debugs the query at the cursor, with no launch.json", async () => {
  await code.open("drop.scm");
  await lens("Debug").waitFor();
  await code.goTo(10, 3);
  await code.press("F5");
  await code.command("View: Show Run and Debug");
  await frame(/run\*.*10:11/);
  await variable(/q\s*=?:?\s*unbound/);
  await code.command("Debug: Step Into");
  await frame(/\(dropo 'b '\(a b.*2:3/);
  await variable(/x\s*=?:?\s*'b/);
  await code.command("Relata: Run to Next Answer");
  await variable(/q\s*=?:?\s*'\(a "<img src=x>"\)/);
  await stop();
});

test("the Debug lens runs to a breakpoint, and F5 goes on", async () => {
  await code.goTo(8, 9);
  await code.press("F9");
  await lens("Debug").click();
  await frame(/\(dropo 'b '\(a b.*8:8/);
  await code.press("F5");
  await frame(/\(dropo 'b '\(b .*8:8/);
  await code.pictureInBothThemes("debugger");
  await stop();
  await code.command("Remove All Breakpoints");
  await code.command("View: Close Primary Side Bar");
});

test("the Profile lens gives a table, and heat in the gutter", async () => {
  await lens("Profile").click();
  await code.seeInPanel("p", "The query ends, with 2 answers");
  await code.seeInPanel("tr.clause", /clause 3.*%/);
  const heat = code.page.locator(".glyph-margin-widgets [class*=TextEditorDecorationType]");
  await heat.first().waitFor();
  await code.pictureInBothThemes("profile");
  await code.command("Relata: Clear Profile");
  await heat.first().waitFor({ state: "detached" });
});

test("the search tree folds, zooms, replays its turns and leads to the source", async () => {
  await code.clickInPanel("Search tree");
  await code.seeInPanel(".answer", '(a "<img src=x>")');
  assert.equal(await code.panel.locator("img").count(), 0);
  const rows = code.panel.locator("g.row");
  const all = await rows.count();

  await code.panel.getByLabel("Turn").fill("3");
  await code.seeInPanel("[role=status]", "Turn 3 of");
  assert.ok((await code.panel.locator(".later").count()) > 0);
  await code.pictureInBothThemes("search tree");

  await code.panel.locator(".failure .label").first().click();
  await code.see(".statusbar-item", "Ln 3,");

  const drawing = code.panel.locator("svg.search");
  const before = (await drawing.boundingBox())?.width ?? 0;
  await code.clickInPanel("+");
  assert.ok(((await drawing.boundingBox())?.width ?? 0) > before);

  await code.panel.locator("#fold-1").press("Enter");
  assert.equal(await rows.count(), 2);
  await code.panel.locator("#fold-1").press("Enter");
  assert.equal(await rows.count(), all);
});
