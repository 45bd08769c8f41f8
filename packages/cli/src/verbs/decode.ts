import { addAbortSignal } from "node:stream";
import { ThermoctlError } from "@thermoctl/core";
import { decode } from "@thermoctl/maintenance";
import { DONE, exitCodes } from "../exit.js";
import { FrameReport, knownDevices } from "../line/frames.js";
import { complain, print, tell } from "../terminal/output.js";
import { withProgress } from "../terminal/progress.js";
import type { ConnectionFlags } from "../usage/flags.js";
import type { Action } from "../usage/verb.js";

const LINES_PER_WRITE = 200;
const MOST_COMPLAINTS = 20;

/** Calls `beforeWait` whenever the input may pause, so that a live pipe's frames show as they come. */
async function* standardInput(
  signal: AbortSignal,
  beforeWait: () => Promise<void>,
): AsyncIterable<Uint8Array> {
  if (process.stdin.isTTY) {
    tell(`Paste the capture, then press ${process.platform === "win32" ? "Ctrl-Z and Enter" : "Ctrl-D"}.`);
  }
  try {
    for await (const chunk of addAbortSignal(signal, process.stdin)) {
      yield chunk;
      await beforeWait();
    }
  } catch (cause) {
    if (signal.aborted) return;
    if (cause instanceof ThermoctlError) throw cause;
    throw new ThermoctlError("file-failed", "The input cannot be read. Name a file instead.", { cause });
  }
}

export const run: Action<ConnectionFlags> = async ([path = "-"], flags, signal) => {
  const devices = await knownDevices(flags);
  const report = new FrameReport(devices, flags.json);
  const name = path === "-" ? "The input" : path;
  const lines: string[] = [];
  const flush = () => print(...lines.splice(0));
  await withProgress(async (onProgress) => {
    const capture = path === "-" ? standardInput(signal, flush) : { path };
    for await (const frame of decode(capture, { devices, signal, onProgress })) {
      const line = report.lineFor(frame);
      if (flags.json || frame.kind !== "unreadable") lines.push(line);
      if (frame.kind === "unreadable" && report.counts.unreadable <= MOST_COMPLAINTS) {
        await flush();
        complain(`${name}, line ${frame.line}: ${frame.note}. It was skipped.`);
      }
      if (lines.length >= LINES_PER_WRITE) await flush();
    }
    await flush();
  });
  if (signal.aborted) return exitCodes.aborted;
  if (report.frames === 0) {
    const message = `${name} holds no frame. Give hex bytes such as 01 03 03 00 00 01 84 4E, ASCII frames or raw bytes, captured at the line's baud rate.`;
    throw new ThermoctlError("invalid-file", message);
  }
  tell(report.summary());
  return DONE;
};
