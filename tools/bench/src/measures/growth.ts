import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { modbusRtu, toHex } from "@thermoctl/core/codecs";
import { timeNode, usageOf } from "../rig/command.js";
import { startDevice, upTo } from "../rig/device.js";
import type { Measure, Result } from "../rig/result.js";

const WORKER = fileURLToPath(new URL("../workers/heap.js", import.meta.url));

export const heap: Measure = () =>
  Promise.all(
    Object.entries({ exchanges: 1_000_000, reconnects: 1000, frames: 50_000 }).map(async ([work, total]) => {
      const bench = await startDevice({ model: "thermosald-isx", addresses: upTo(8), cycle: true });
      const { stderr } = await timeNode(["--expose-gc", WORKER, work, bench.path, String(total)]);
      bench.stop();
      const [early = Number.NaN, late = Number.NaN] = (JSON.parse(stderr) as number[]).map(
        (bytes) => bytes / 1e6,
      );
      return {
        measure: `Heap after ${total.toLocaleString("en")} ${work}, against a tenth`,
        figure: `${early.toFixed(2)} to ${late.toFixed(2)} MB`,
        target: "under 2 MB more",
        met: late - early < 2,
      };
    }),
  );

async function tenfold(measure: string, argsFor: (times: number) => Promise<string[]>): Promise<Result> {
  const [small, large] = [await usageOf(await argsFor(1)), await usageOf(await argsFor(10))];
  const [time, memory] = [large.cpuSeconds / small.cpuSeconds, large.peakMb / small.peakMb];
  return {
    measure,
    figure: `CPU ${small.cpuSeconds.toFixed(1)} to ${large.cpuSeconds.toFixed(1)} s (${time.toFixed(1)}×), peak memory ${small.peakMb.toFixed(0)} to ${large.peakMb.toFixed(0)} MB (${memory.toFixed(1)}×)`,
    target: "10×",
    met: time <= 10 && memory <= 10,
  };
}

function captureOf(bytes: number): string {
  const request = toHex(modbusRtu.encodeRequest({ unit: 1, kind: "read", address: 768, count: 11 }));
  const replies = upTo(200, 25).map((celsius) =>
    modbusRtu.encodeReply({
      unit: 1,
      kind: "read",
      values: [celsius, 0, 240, 43, 10, 25, 128, 20, 0, 25, 44],
    }),
  );
  const block = replies.map((reply) => `${request}\n${toHex(reply)}\n`).join("");
  return block.repeat(Math.round(bytes / block.length));
}

export const scale: Measure = async () => {
  const folder = mkdtempSync(join(tmpdir(), "thermoctl-bench-"));
  const benches = await Promise.all(
    upTo(10).map(() => startDevice({ model: "thermosald-isx", addresses: upTo(32) })),
  );
  const saved = (text: string) => {
    writeFileSync(join(folder, "input"), text);
    return join(folder, "input");
  };
  try {
    return [
      await tenfold("500 samples each of 320 devices on 10 lines, against 32 on one", async (times) => {
        const lines = benches.slice(0, times).map(({ path, model }, line) => ({
          port: path,
          devices: upTo(32).map((address) => ({ name: `${line}-${address}`, model: model.id, address })),
        }));
        return [
          "watch",
          "--config",
          saved(JSON.stringify({ lines })),
          "--count",
          "500",
          "--interval",
          "0",
          "--gap",
          "0",
          "--json",
        ];
      }),
      await tenfold("`decode` of 100 MB, against 10 MB", async (times) => [
        "decode",
        saved(captureOf(times * 1e7)),
        "-m",
        "thermosald-isx",
      ]),
    ];
  } finally {
    for (const bench of benches) bench.stop();
    rmSync(folder, { recursive: true });
  }
};
