// A user's computer: empty folders outside the checkout, npm, and nothing of this workspace on the PATH.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll } from "vitest";
import { CLI, manifestOf, RELEASE } from "../src/workspace.js";

export const { version: VERSION } = manifestOf(CLI);
export const tarball = (name) => join(RELEASE, `thermoctl-${name}-${VERSION}.tgz`);

const home = mkdtempSync(join(tmpdir(), "thermoctl-install-"));
afterAll(() => rmSync(home, { recursive: true, force: true }));

/** Its name has a space, as a Windows user's often does. */
export function emptyFolder(name) {
  const folder = join(home, `my ${name}`);
  mkdirSync(folder);
  return folder;
}

// Hides a global pnpm, which users do not have.
const traps = emptyFolder("traps");
writeFileSync(join(traps, "pnpm"), '#!/bin/sh\necho "pnpm is not installed" >&2\nexit 127\n', {
  mode: 0o755,
});

const OURS = /^(npm_|pnpm_|node_(env|path|options)$|thermoctl_|ci$)|_color$/i;
const REACHES_REGISTRY = /^npm_config_(.*registry|.*proxy|ca|cafile|userconfig|\/\/.*)$/i;
const path = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));

export const environment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !OURS.test(name) || REACHES_REGISTRY.test(name)),
  ),
  PATH: [traps, ...path].join(delimiter),
};

/** Rejects with the program's output unless it exits with 0. */
export function run(file, args, { cwd = home, env = {} } = {}) {
  return new Promise((resolve, reject) => {
    execFile(file, args, { cwd, env: { ...environment, ...env } }, (error, stdout, stderr) => {
      if (error) reject(new Error(`Exit ${error.code}: ${error.message}${stdout}`));
      else resolve({ stdout, stderr });
    });
  });
}

export const npmInstall = (cwd, ...args) =>
  run("npm", ["install", "--no-audit", "--no-fund", ...args], { cwd });

/** A new project with these packages in it. */
export async function project(name, ...packages) {
  const folder = emptyFolder(name);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  await npmInstall(folder, ...packages);
  return folder;
}

export const binOf = (folder, name) => join(folder, "node_modules", ".bin", name);
