// Makes relata.vsix. The server inside is $RELATA, or else the checkout's build, and is for the
// platform $RELATA_TARGET, or else this one. $RELATA_NOTICES holds its libraries' licences.
import { createVSIX } from "@vscode/vsce";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { arch, env, exit, platform, stderr } from "node:process";

const target = env.RELATA_TARGET ?? `${platform}-${arch}`;
const program = target.startsWith("win32") ? "relata.exe" : "relata";
const server = env.RELATA ?? `../../build/${program}`;
if (!existsSync(server)) {
  stderr.write(`There is no server at ${server}: build it with scripts/run, or set RELATA.\n`);
  exit(1);
}
rmSync("server", { recursive: true, force: true });
mkdirSync("server");
cpSync(server, `server/${program}`, { dereference: true });
if (env.RELATA_NOTICES) cpSync(env.RELATA_NOTICES, "server/licenses", { recursive: true });
cpSync("../../LICENSE", "LICENSE");

// VS Code shows only pictures that are on the web. $RELATA_IMAGES_URL says where docs/images is.
const readme = readFileSync("README.md", "utf8");
writeFileSync(
  "dist/README.md",
  env.RELATA_IMAGES_URL
    ? readme.replaceAll("../../docs/images", env.RELATA_IMAGES_URL)
    : readme.replace(/^!\[.*\n\n/gm, ""),
);

await createVSIX({
  packagePath: "relata.vsix",
  readmePath: "dist/README.md",
  target,
  dependencies: false,
  allowMissingRepository: true,
});
