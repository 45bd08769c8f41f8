import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { expectDashboard, expectRead, expectServe } from "./command.js";
import { binOf, emptyFolder, environment, npmInstall, project, run, tarball } from "./computer.js";

let thermoctl: string;
beforeAll(async () => {
  thermoctl = binOf(await project("command", tarball("cli")), "thermoctl");
});

/** Puts this Node first on the PATH, and notes the version of each process that starts. */
async function withNode(version) {
  const folder = await project(`node ${version}`, `node@${version}`);
  const [probe, log] = [join(folder, "probe.cjs"), join(folder, "versions")];
  writeFileSync(probe, `require("fs").appendFileSync(${JSON.stringify(log)}, process.version + "\\n");`);
  return {
    env: { PATH: binOf(folder, "") + delimiter + environment.PATH, NODE_OPTIONS: `--require "${probe}"` },
    versionsRun: () => [...new Set(readFileSync(log, "utf8").trim().split("\n"))],
  };
}

test("the tarball installs globally", async () => {
  const prefix = emptyFolder("prefix");
  await npmInstall(prefix, "--global", "--prefix", prefix, tarball("cli"));
  await expectRead(join(prefix, "bin", "thermoctl"));
});

test("the installed command serves metrics", () => expectServe(thermoctl));

test.each(["20.19", "22", "24", "26"])(
  "it reads and shows its dashboard on Node %s, with no warning",
  async (version) => {
    const { env, versionsRun } = await withNode(version);
    await expectDashboard(thermoctl, env);
    await expectRead(thermoctl, env);
    expect(versionsRun()).toEqual([expect.stringMatching(`^v${version}\\.`)]);
  },
);

test("on a Node that is too old, it says which to install", async () => {
  const { env } = await withNode("18");
  await expect(run(thermoctl, ["ports"], { env })).rejects.toThrow(
    /^Exit 2: .*\nthermoctl cannot run on Node 18\.[\d.]+ Install Node 20\.19.*\n$/,
  );
});
