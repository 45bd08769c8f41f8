#!/usr/bin/env node
// npm only warns about `engines`, and nothing checks it for the offline archive.
if (process.getBuiltinModule) {
  const { main } = await import("../dist/main.js");
  process.exitCode = await main(process.argv.slice(2));
} else {
  console.error(
    `thermoctl cannot run on Node ${process.versions.node}. Install Node 20.19, or 22.3 or newer.`,
  );
  process.exitCode = 2;
}
