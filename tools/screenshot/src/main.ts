// Runs `thermoctl demo` in a real terminal, raises an alarm, and saves what the screen shows.
import { writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { spawn } from "@lydell/node-pty";
import xterm from "@xterm/headless";
import { toSvg } from "./svg.js";

const fromRoot = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const size = { cols: 100, rows: 26 };
const terminal = new xterm.Terminal({ ...size, allowProposedApi: true });
const demo = spawn(process.execPath, [fromRoot("packages/cli/bin/thermoctl.js"), "demo"], {
  ...size,
  name: "xterm-256color",
  env: { ...process.env, NO_COLOR: "" },
});
demo.onData((data) => terminal.write(data));

await setTimeout(22_000);
demo.write("jakk");
await setTimeout(1500);
if (terminal.buffer.active.type !== "alternate") throw new Error("The demo did not start. Run pnpm build.");
writeFileSync(fromRoot("docs/dashboard.svg"), toSvg(terminal));
demo.write("q");
