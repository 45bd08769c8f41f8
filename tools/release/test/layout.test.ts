import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { scratchFolder } from "@thermoctl/testing";
import { expect, test } from "vitest";
import { layOut } from "../src/layout.js";
import { manifestOf } from "../src/workspace.js";

/** Installs manifests at paths such as `a/b`, which is b inside a, and gives the version at each new place. */
function layoutOf(tree) {
  const root = scratchFolder();
  for (const [path, manifest] of Object.entries(tree)) {
    const folder = join(root, path.replace(/[^/]+/g, "node_modules/$&"));
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, "package.json"),
      JSON.stringify({ name: basename(path), version: "1", ...manifest }),
    );
  }
  const placed = layOut(root).map(({ path, source }) => [
    path.replaceAll("node_modules/", ""),
    manifestOf(source).version,
  ]);
  return Object.fromEntries(placed);
}

const needs = (...names) => ({ dependencies: Object.fromEntries(names.map((name) => [name, "*"])) });

test("lifts a package to the top, and nests only a second version", () => {
  const tree = { "": needs("a", "b"), a: needs("b", "c"), b: {}, "a/b": { version: "2" }, "a/c": needs("b") };
  expect(layoutOf(tree)).toEqual({ "a/": "1", "b/": "1", "c/": "1", "a/b/": "2", "c/b/": "2" });
});

test("follows required peers and cycles, and leaves out optional peers and types", () => {
  const a = { peerDependencies: { b: "*", c: "*" }, peerDependenciesMeta: { c: { optional: true } } };
  expect(layoutOf({ "": needs("a", "@types/a"), a, b: needs("a"), c: {} })).toEqual({ "a/": "1", "b/": "1" });
});

test("refuses to leave out a package silently", () => {
  expect(() => layoutOf({ "": needs("absent") })).toThrow("needs absent, which is not installed");
  expect(() => layoutOf({ "": needs("a"), a: { optionalDependencies: { b: "*" } } })).toThrow(
    "a has optional",
  );
});
