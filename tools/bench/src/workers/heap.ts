// Does one kind of work in a process of its own, and reports the live heap after a tenth of it and after all.
import { PassThrough, Writable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { Bus, type Transport, type TransportListener } from "@thermoctl/core";
import { runDashboard } from "@thermoctl/dashboard";
import { thermosaldIsx } from "@thermoctl/registers";
import { serial } from "@thermoctl/transport";
import { upTo } from "../rig/device.js";

const [work = "", path = "", total = ""] = process.argv.slice(2);
const port = serial({ path, ...thermosaldIsx.line });
const heaps: number[] = [];
let done = 0;

/** Returns whether there is more to do. */
function count(): boolean {
  done++;
  if (done === Number(total) / 10 || done === Number(total)) {
    for (let pass = 0; pass < 3; pass++) globalThis.gc?.();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    heaps.push(heapUsed + arrayBuffers);
  }
  return done < Number(total);
}

async function exchanges(): Promise<void> {
  const bus = await Bus.open(port, { gapMs: 0 });
  const { signal } = new AbortController();
  for await (const { error } of bus.device(thermosaldIsx, 1).watch(["runtime"], { intervalMs: 0, signal })) {
    if (!error && !count()) break;
  }
  await bus.close();
}

/** The real port is closed and opened each time. Only the news of the loss is made up. */
async function reconnects(): Promise<void> {
  let current: TransportListener | undefined;
  const transport: Transport = {
    ...port,
    connect(listener) {
      current = listener;
      return port.connect(listener);
    },
  };
  const bus = await Bus.open(transport, { gapMs: 0 });
  do {
    await bus.device(thermosaldIsx, 1).read("temperature");
    current?.lost(new Error("unplugged"));
    while (bus.link.status !== "open") await setTimeout(10);
  } while (count());
  await bus.close();
}

/** Each frame is answered with a key that changes the picture, so frames come as fast as they can be drawn. */
async function frames(): Promise<void> {
  const bus = await Bus.open(port, { gapMs: 0 });
  const stop = new AbortController();
  const keys = "2n3j4j561";
  const stdin = Object.assign(new PassThrough(), { isTTY: true, setRawMode() {}, ref() {}, unref() {} });
  const screen = new Writable({
    write(chunk, _encoding, next) {
      if (String(chunk).startsWith("\x1b[?2026h") && !stop.signal.aborted) {
        if (count()) stdin.write(keys.charAt(done % keys.length));
        else stop.abort();
      }
      next();
    },
  });
  await runDashboard({
    lines: [{ bus, devices: upTo(8).map((address) => ({ device: bus.device(thermosaldIsx, address) })) }],
    stdin: stdin as unknown as NodeJS.ReadStream,
    stdout: Object.assign(screen, { isTTY: true, columns: 80, rows: 24 }) as unknown as NodeJS.WriteStream,
    signal: stop.signal,
  });
  await bus.close();
}

await new Map(Object.entries({ exchanges, reconnects, frames })).get(work)?.();
console.error(JSON.stringify(heaps));
