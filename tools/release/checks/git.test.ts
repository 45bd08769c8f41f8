// npm clones the repository, so these check HEAD, not uncommitted work.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { REPOSITORY } from "../src/workspace.js";
import { expectDashboard, expectRead } from "./command.js";
import { binOf, emptyFolder, npmInstall, project, run } from "./computer.js";

const { stdout: head } = await run("git", ["rev-parse", "HEAD"], { cwd: REPOSITORY });
const url = `git+${pathToFileURL(join(REPOSITORY, "."))}#${head.trim()}`;

test("npm installs the command from git, and none of the workspace", async () => {
  const folder = await project("git", url);
  const packages = join(folder, "node_modules", "thermoctl", "packages");
  expect(readdirSync(packages)).toEqual(["cli"]);
  expect(readdirSync(join(packages, "cli"))).not.toContain("src");
  await expectDashboard(binOf(folder, "thermoctl"));
  await expectRead(binOf(folder, "thermoctl"));
});

test("npm installs it globally from git with --install-links, and is told so without", async () => {
  const prefix = emptyFolder("prefix");
  await expect(npmInstall(prefix, "--global", "--prefix", prefix, url)).rejects.toThrow(
    "Add --install-links.",
  );
  await npmInstall(prefix, "--global", "--install-links", "--prefix", prefix, url);
  await expectRead(join(prefix, "bin", "thermoctl"));
});
