import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { RELEASE } from "../src/workspace.js";
import { expectDashboard, expectRead, expectServe } from "./command.js";
import { emptyFolder, run, VERSION } from "./computer.js";

const NAME = `thermoctl-${VERSION}`;
const archive = join(RELEASE, `${NAME}-offline.zip`);
const folder = join(emptyFolder("offline"), NAME);
const read = (path) => readFileSync(join(folder, path), "latin1");
let paths: string[];

beforeAll(async () => {
  await run("unzip", ["-q", archive, "-d", dirname(folder)]);
  paths = (await run("unzip", ["-Z1", archive])).stdout.trim().split("\n");
});

test("the archive holds one folder of plain files that Windows can unpack", async () => {
  const { stdout } = await run("unzip", ["-Z", archive]);
  expect(stdout.match(/^-rw.* defN /gm)).toHaveLength(paths.length);
  expect(paths.filter((path) => !path.startsWith(`${NAME}/`))).toEqual([]);
  // Explorer stops at 260 characters, and the folder to unpack into needs its share.
  expect(paths.filter((path) => path.length > 150)).toEqual([]);
  const forbidden = /[^ -~]|[<>:"\\|?*]|[. ](\/|$)|\/(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)/i;
  expect(paths.filter((path) => forbidden.test(path))).toEqual([]);
  expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(paths.length);
});

test.each([
  ["win32-x64", "MZ"],
  ["win32-ia32", "MZ"],
  ["win32-arm64", "MZ"],
  ["linux-x64", "\x7fELF"],
  ["linux-arm64", "\x7fELF"],
  ["linux-arm", "\x7fELF"],
])("it holds the serial binary for %s", (system, magic) => {
  const prebuilds = `node_modules/@serialport/bindings-cpp/prebuilds/${system}`;
  const [binary] = readdirSync(join(folder, prebuilds)).filter((file) => file.endsWith(".node"));
  expect(read(`${prebuilds}/${binary}`).slice(0, magic.length)).toBe(magic);
});

test("thermoctl.cmd has Windows line ends, and starts a script that is there", () => {
  const launcher = read("thermoctl.cmd");
  expect(launcher).toMatch(/^([^\r\n]+\r\n)+$/);
  const [, script] = /"%~dp0([^"]+)" %\*/.exec(launcher);
  expect(paths).toContain(`${NAME}/${script.replaceAll("\\", "/")}`);
});

test("every package is listed with its licence, and keeps its notice", () => {
  const packages = paths.flatMap(
    (path) => /^[^/]+\/((?:node_modules\/(?:@[^/]+\/)?[^/]+\/)+)package\.json$/.exec(path)?.[1] ?? [],
  );
  expect(
    read("THIRD-PARTY.txt")
      .match(/node_modules\S+/g)
      .sort(),
  ).toEqual(packages.sort());
  const hasNotice = (path) => readdirSync(join(folder, path)).some((file) => /licen[cs]e/i.test(file));
  // These publish no licence file.
  expect(packages.filter((path) => !hasNotice(path))).toEqual(["node_modules/yoga-layout/"]);
  expect(existsSync(join(folder, "LICENSE"))).toBe(true);
});

test("it runs with nothing but Node on the PATH, also through a link", async () => {
  const PATH = emptyFolder("path");
  symlinkSync(process.execPath, join(PATH, "node"));
  symlinkSync(join(folder, "thermoctl"), join(PATH, "thermoctl"));
  await expectServe("thermoctl", { PATH });
  await expectDashboard("thermoctl", { PATH });
  await expectRead(join(folder, "thermoctl"), { PATH });
});
