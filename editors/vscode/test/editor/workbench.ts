/** Real VS Code, as code-server on the loopback interface, driven through Chromium. */
import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import type { Page } from "playwright-core";

function codeServerEntry(): string {
  const entry = resolve("../../.cache/code-server/node_modules/code-server/out/node/entry.js");
  if (!existsSync(entry))
    throw new Error("code-server is not installed: run scripts/check-editors --vscode");
  return entry;
}

export interface Workbench {
  page: Page;
  close(): Promise<void>;
}

/** Opens `folder`, with relata.vsix and the `others` installed, and all of VS Code's own state under `home`. */
export async function openWorkbench(
  home: string,
  folder: string,
  settings: object,
  others: string[],
): Promise<Workbench> {
  mkdirSync(join(home, "data/User"), { recursive: true });
  writeFileSync(join(home, "data/User/settings.json"), JSON.stringify(settings));
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: home };
  const common = [
    codeServerEntry(),
    `--config=${home}/config.yaml`,
    `--user-data-dir=${home}/data`,
    `--extensions-dir=${home}/extensions`,
  ];
  const installs = [resolve("relata.vsix"), ...others].map((path) => `--install-extension=${path}`);
  execFileSync(process.execPath, [...common, ...installs], { env });

  const flags = [
    "--auth=none",
    "--bind-addr=127.0.0.1:0",
    "--disable-telemetry",
    "--disable-update-check",
  ];
  const server = spawn(process.execPath, [...common, ...flags], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  // It leads a process group, which takes in the extension host and the language server.
  process.once("exit", () => server.pid && process.kill(-server.pid, "SIGKILL"));
  const address = await new Promise<string>((found, failed) => {
    server.once("exit", () => failed(new Error("code-server did not start")));
    createInterface(server.stdout).on("line", (line) => {
      const match = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(line);
      if (match?.[1]) found(match[1]);
    });
  });
  if (server.stdout instanceof Socket) server.stdout.unref();
  server.unref();

  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: [
      "--disable-background-networking",
      "--disable-gpu",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
  const page = await browser.newPage({
    viewport: { width: 1360, height: 720 },
    colorScheme: "dark",
  });
  page.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 120_000));
  await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
  return { page, close: () => browser.close() };
}
