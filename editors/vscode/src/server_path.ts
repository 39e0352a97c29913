import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";

export interface ServerChoices {
  /** The setting `relata.server.path`, as the user and the workspace each give it. */
  user?: string;
  workspace?: string;
  trusted: boolean;
  /** The first workspace folder, from which a relative path starts. */
  folder?: string;
  /** The server inside the extension, if there is one. */
  bundled?: string;
}

/** The program to start. Nothing in a workspace that is not trusted has a say in it. */
export function serverPath({ user, workspace, trusted, folder, bundled }: ServerChoices): string {
  const fallback = bundled ?? "relata";
  const chosen = (trusted ? workspace : undefined) ?? user;
  if (!chosen) return fallback;
  if (chosen.startsWith("~/")) return join(homedir(), chosen.slice(2));
  if (isAbsolute(chosen) || !/[\\/]/.test(chosen)) return chosen;
  return trusted && folder ? resolve(folder, chosen) : fallback;
}
