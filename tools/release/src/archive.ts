import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Zippable, zipSync } from "fflate";
import { layOut, type Placed } from "./layout.js";
import { CLI, filesIn, manifestOf } from "./workspace.js";

// Types and source maps are half of the files, and Windows is slow to unpack each one.
const NEVER_RUN = /\.(d\.[cm]?ts|map)$/;
// A fixed date makes the same sources give the same bytes.
const MODIFIED = new Date(2020, 0, 1);
const UNIX = 3;

const forWindows = (...lines: string[]) => Buffer.from(`${lines.join("\r\n")}\r\n`);

const WINDOWS_LAUNCHER = forWindows(
  "@echo off",
  "setlocal",
  'set "NODE_EXE=node"',
  'if exist "%~dp0node.exe" set "NODE_EXE=%~dp0node.exe"',
  '"%NODE_EXE%" "%~dp0bin\\thermoctl.js" %*',
  "exit /b %errorlevel%",
);

// Node finds the real folder by itself, also through a symlink on the PATH.
const POSIX_LAUNCHER = Buffer.from('#!/usr/bin/env node\nimport("./bin/thermoctl.js");\n');

const INSTRUCTIONS = forWindows(
  "thermoctl reads, writes and watches temperature controllers on serial lines.",
  "",
  "It needs Node 20.19, or 22.3 or newer. On Windows, a copy of node.exe in this folder will do.",
  "Unpack the whole archive, open a terminal in this folder, and type:",
  "",
  "  Windows:  .\\thermoctl.cmd demo",
  "  Linux:    ./thermoctl demo",
  "",
  'That shows simulated controllers. In place of "demo", "--help" lists what else it does.',
  "",
  "No real controller has confirmed its behaviour. These devices drive heaters: read before you write.",
);

function notices(packages: readonly Placed[]): Buffer {
  const lines = packages.map(({ source, path }) => {
    const { name, version, license } = manifestOf(source);
    if (!license) throw new Error(`${name} names no licence, so it cannot be shipped.`);
    return `${name} ${version}, ${license}: ${path}`;
  });
  return forWindows(
    "Other people's packages, their licences, and the folders with their notices:",
    "",
    ...lines.sort(),
  );
}

/** A zip of the built command and all that it needs but Node, in one folder. */
export function offlineArchive(folder: string): Uint8Array {
  const entries: Zippable = {};
  const add = (path: string, bytes: Uint8Array, mode = 0o100644) => {
    entries[`${folder}/${path}`] = [bytes, { os: UNIX, attrs: mode * 0x10000 }];
  };
  const copy = (source: string, path: string, wanted: (file: string) => boolean) => {
    for (const file of filesIn(source).filter(wanted)) add(path + file, readFileSync(join(source, file)));
  };
  const { name, version, license, engines } = manifestOf(CLI);
  const packages = layOut(CLI);

  add("thermoctl.cmd", WINDOWS_LAUNCHER);
  add("thermoctl", POSIX_LAUNCHER, 0o100755);
  add("README.txt", INSTRUCTIONS);
  add("THIRD-PARTY.txt", notices(packages));
  add("package.json", Buffer.from(JSON.stringify({ name, version, license, engines, type: "module" })));
  copy(CLI, "", (file) => /^(bin\/|dist\/|LICENSE$|CHANGELOG\.md$)/.test(file));
  for (const { source, path } of packages) copy(source, path, (file) => !NEVER_RUN.test(file));
  return zipSync(entries, { mtime: MODIFIED });
}
