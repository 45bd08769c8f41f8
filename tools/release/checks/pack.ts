import { execSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY } from "../src/workspace.js";

/** Packs a release, from a checkout that has the leftover of a deleted source for the checks to look for. */
export function setup() {
  const dist = join(REPOSITORY, "packages", "core", "dist");
  mkdirSync(dist, { recursive: true });
  writeFileSync(join(dist, "deleted.js"), "");
  execSync("pnpm release:pack", { cwd: REPOSITORY, stdio: "inherit" });
}
