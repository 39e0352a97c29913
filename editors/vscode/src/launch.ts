/** How the server is started, and what to tell the user when it cannot be. */
import { execFile } from "node:child_process";
import { isAbsolute } from "node:path";
import { promisify } from "node:util";

import type { Language } from "./neighbours";

export interface Launch {
  command: string;
  args: string[];
  /** The languages in which it also serves the files with no miniKanren. */
  plainLanguages: Language[];
}

/** `external` must come from the user's own settings, never from a workspace's. */
export function serverArguments(external: { enabled?: boolean; scheme?: string }): string[] {
  if (!external.enabled) return ["lsp"];
  return ["lsp", "--engine", "external", ...(external.scheme ? ["--scheme", external.scheme] : [])];
}

/** Why a program cannot serve, with advice. Nothing when it can. */
export async function problemWith(command: string, cwd: string): Promise<string | undefined> {
  const advice =
    "Install the .vsix that was built for your system, which holds the server, or set relata.server.path to a relata program.";
  try {
    const { stdout } = await promisify(execFile)(command, ["--version"], { cwd, timeout: 60_000 });
    return stdout.startsWith("relata") ? undefined : `${command} is not Relata. ${advice}`;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") {
      return `Relata's server, ${command}, does not run on this system. ${advice}`;
    }
    const place = isAbsolute(command) ? `at ${command}` : `named ${command} on your PATH`;
    return `Relata cannot find its server: there is no program ${place}. ${advice}`;
  }
}
