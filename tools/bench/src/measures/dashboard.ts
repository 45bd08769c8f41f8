import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { spawn } from "@lydell/node-pty";
import { THERMOCTL } from "../rig/command.js";
import { type Bench, rateOf, startDevice, upTo } from "../rig/device.js";
import { type Measure, percent, type Result } from "../rig/result.js";

const [WARM_UP_MS, MEASURED_MS] = [10_000, 20_000];

/** User and system time of all its threads. Linux counts them in hundredths of a second. */
function cpuMsOf(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8")
    .replace(/^.*\) /, "")
    .split(" ");
  return 10 * (Number(fields[11]) + Number(fields[12]));
}

async function observe(bench: Bench, args: readonly string[], cols: number, rows: number) {
  const terminal = spawn(process.execPath, [THERMOCTL, ...args, ...bench.flags], {
    cols,
    rows,
    name: "xterm-256color",
  });
  terminal.onData(() => {});
  const ended = new Promise((resolve) => terminal.onExit(resolve));
  await setTimeout(WARM_UP_MS);
  await bench.take();
  const before = cpuMsOf(terminal.pid);
  await setTimeout(MEASURED_MS);
  const result = { cpu: (cpuMsOf(terminal.pid) - before) / MEASURED_MS, rateHz: rateOf(await bench.take()) };
  terminal.kill("SIGTERM");
  await ended;
  return result;
}

export const dashboard: Measure = async () => {
  const results: Result[] = [];
  for (const baudRate of [9600, 57_600]) {
    const bench = await startDevice({
      model: "thermosald-isx",
      baudRate,
      addresses: upTo(8),
      paced: true,
      cycle: true,
    });
    const watch = await observe(bench, ["watch", "--interval", "0"], 80, 24);
    for (const [cols, rows] of [
      [80, 24],
      [160, 50],
    ] as const) {
      const { cpu, rateHz } = await observe(bench, ["dashboard"], cols, rows);
      results.push({
        measure: `Dashboard with eight ISX at ${baudRate}, ${cols}×${rows}`,
        figure: `${percent(cpu)} of a core, ${percent(rateHz / watch.rateHz)} of the rate of \`watch\``,
        target: "15 %, 95 %",
        met: cpu <= 0.15 && rateHz >= 0.95 * watch.rateHz,
      });
    }
    bench.stop();
  }
  return results;
};
