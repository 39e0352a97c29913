// Makes relata.vsix for this platform. The server inside is $RELATA, or else the checkout's build.
import { createVSIX } from "@vscode/vsce";
import { copyFileSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { arch, env, exit, platform, stderr } from "node:process";

const server = env.RELATA ?? "../../build/relata";
if (!existsSync(server)) {
  stderr.write(`There is no server at ${server}: build it with scripts/run, or set RELATA.\n`);
  exit(1);
}
rmSync("server", { recursive: true, force: true });
mkdirSync("server");
copyFileSync(server, "server/relata");
copyFileSync("../../LICENSE", "LICENSE");
await createVSIX({
  packagePath: "relata.vsix",
  target: `${platform}-${arch}`,
  dependencies: false,
  allowMissingRepository: true,
});
