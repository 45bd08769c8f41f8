import type { LineSettings } from "@thermoctl/core";
import type { ChannelEvents } from "../connection.js";
import { type OpenPort, stallsPromises } from "./port.js";

const { readSync, writeSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");

type PollCallback = (error: Error | null, events?: number) => void;
type Method = (...args: unknown[]) => void;

interface Poller {
  /** Waits once for these events, in place of those asked for before. */
  poll(events: number): void;
  stop(): void;
}

interface Addon extends Record<"open" | "close" | "set" | "flush" | "drain" | "getBaudRate", Method> {
  Poller: new (fd: number, callback: PollCallback) => Poller;
}

// The package's entry point takes three times as long to load as its addon alone, and its reads go
// through the thread pool and spin on a hang-up. This path is why its version is pinned.
const addon: Addon = createRequire(import.meta.url)(
  "@serialport/bindings-cpp/dist/serialport-bindings.js",
).binding;

const READABLE = 1;
const WRITABLE = 2;
const STALLS = stallsPromises();
const scratch = new Uint8Array(4096);

function call<Result = void>(method: Method, ...args: unknown[]): Promise<Result> {
  return new Promise((resolve, reject) => {
    method(...args, (error: Error | null, result: Result) => (error ? reject(error) : resolve(result)));
  });
}

/** Reads and writes on the main thread, which is safe because the descriptor never blocks. */
export async function openPosixPort(path: string, line: LineSettings): Promise<OpenPort> {
  const fd = await call<number>(addon.open, path, { ...line, vmin: 1, vtime: 0, lock: true, hupcl: true });
  let watcher: Watcher | undefined;
  let resumeWrite: (() => void) | undefined;

  const arm = () => watcher?.poller.poll(resumeWrite ? READABLE | WRITABLE : READABLE);

  function onPoll(events: ChannelEvents, error: Error | null, ready = 0): void {
    if (STALLS) setImmediate(() => {});
    let count: number | undefined;
    try {
      // The poller calls every hang-up a bad file descriptor, and a read calls it the end of the file.
      if (ready & READABLE) count = unlessBusy(() => readSync(fd, scratch, 0, scratch.length, null));
      if (error || count === 0) throw new Error("the device hung up", { cause: error });
      if (ready & WRITABLE) {
        resumeWrite?.();
        resumeWrite = undefined;
      }
      arm();
    } catch (cause) {
      watcher?.poller.stop();
      events.failed(cause);
      return;
    }
    if (count) events.data(scratch.slice(0, count));
  }

  return {
    listen(events) {
      watcher = watch(fd, (error, ready) => onPoll(events, error, ready));
      arm();
    },
    async write(bytes) {
      for (let sent = 0; ; ) {
        // Once closed, the descriptor's number may belong to another file.
        if (!watcher) throw new Error("the port is closed");
        sent += unlessBusy(() => writeSync(fd, bytes, sent)) ?? 0;
        if (sent === bytes.length) return;
        await new Promise<void>((resolve) => {
          resumeWrite = resolve;
          arm();
        });
      }
    },
    set: (flags) => call(addon.set, fd, flags),
    flush: () => call(addon.flush, fd),
    drain: () => call(addon.drain, fd),
    getBaudRate: () => call(addon.getBaudRate, fd),
    close() {
      if (watcher) {
        watcher.poller.stop();
        watcher.callback = undefined;
        watcher = undefined;
      }
      resumeWrite?.();
      return call(addon.close, fd);
    },
  };
}

interface Watcher {
  readonly poller: Poller;
  callback: PollCallback | undefined;
}

/**
 * A poller must never be collected: its destructor stops the polling of its descriptor's number,
 * which by then belongs to a later connection. So it stays reachable from its own callback, and
 * lets go of everything else when `callback` is cleared.
 */
function watch(fd: number, callback: PollCallback): Watcher {
  const watcher: Watcher = {
    callback,
    poller: new addon.Poller(fd, (error, events) => watcher.callback?.(error, events)),
  };
  return watcher;
}

function unlessBusy(transfer: () => number): number | undefined {
  try {
    return transfer();
  } catch (error) {
    const code = error instanceof Error && "code" in error && error.code;
    if (code === "EAGAIN" || code === "EINTR") return undefined;
    throw error;
  }
}
