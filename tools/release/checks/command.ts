// What an installed command must do, however it was installed.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { spawn } from "@lydell/node-pty";
import { thermosaldIsx } from "@thermoctl/registers";
import { rig, scratchFolder, startProgram } from "@thermoctl/testing";
import xterm from "@xterm/headless";
import { expect, onTestFinished, vi } from "vitest";
import { environment, run, VERSION } from "./computer.js";

/** A sealer behind a pty. Its setpoint is no default, so whoever shows it has read it from the line. */
export const sealer = () => rig(thermosaldIsx, 7, { values: { setpoint: 173 } });

export async function expectRead(command, env = {}) {
  expect(await run(command, ["--version"], { env })).toEqual({ stdout: `${VERSION}\n`, stderr: "" });
  const { at } = await sealer();
  const { stdout, stderr } = await run(command, ["read", "setpoint", "--json", ...at.split(" ")], { env });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout).values.setpoint).toMatchObject({ value: 173, unit: "°C" });
}

export async function expectDashboard(command, env = {}) {
  const { at } = await sealer();
  const cwd = scratchFolder();
  const size = { cols: 100, rows: 24 };
  const terminal = new xterm.Terminal({ ...size, allowProposedApi: true });
  // On the terminal, the next frame would paint over a warning.
  const child = spawn("/bin/sh", ["-c", 'exec "$@" 2>stderr', "sh", command, "dashboard", ...at.split(" ")], {
    ...size,
    name: "xterm-256color",
    cwd,
    env: { ...environment, ...env },
  });
  onTestFinished(() => child.kill("SIGKILL"));
  child.onData((data) => terminal.write(data));
  const exited = new Promise((resolve) => child.onExit(resolve));
  const stderr = () => readFileSync(join(cwd, "stderr"), "utf8");
  const screen = () =>
    Array.from({ length: size.rows }, (_, row) => terminal.buffer.active.getLine(row).translateToString());

  await vi.waitFor(() => expect(screen().join("\n"), stderr()).toMatch(/173 °?C/), { timeout: 60_000 });
  child.write("q");
  expect(await exited).toMatchObject({ exitCode: 0, signal: 0 });
  expect(stderr()).toBe("");
}

/** `serve` loads its own packages, which no read touches. */
export async function expectServe(command, env = {}) {
  const { pty } = await sealer();
  const config = join(scratchFolder(), "plant.yaml");
  const devices = [{ name: "jaw", model: "thermosald-isx", address: 7 }];
  writeFileSync(config, JSON.stringify({ lines: [{ port: pty.path, devices }] }));
  const serve = startProgram(command, ["serve", "--config", config, "--metrics", "127.0.0.1:0"], {
    env: { PATH: environment.PATH, NODE_PATH: "", ...env },
  });
  const [url] = await serve.until(/http:\/\/127\.0\.0\.1:\d+\/metrics/, "stderr");
  await vi.waitFor(async () => expect(await (await fetch(url)).text()).toMatch(/setpoint.* 173$/m), {
    timeout: 60_000,
  });
}
