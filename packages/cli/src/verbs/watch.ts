import type { Sample } from "@thermoctl/core";
import { csvLayout, type Source } from "@thermoctl/maintenance";
import { resolveNames } from "../connection/names.js";
import { type OpenDevice, withDevices } from "../connection/open.js";
import { identityOf, planLines, refuseBroadcast, titleOf } from "../connection/plan.js";
import { DONE, exitCodes } from "../exit.js";
import { complain, print, printJson, tell } from "../terminal/output.js";
import type { ConnectionFlags } from "../usage/flags.js";
import { misuse } from "../usage/values.js";
import type { Action } from "../usage/verb.js";
import { Tally } from "../watch/tally.js";
import { textLayout } from "../watch/text-rows.js";

interface WatchFlags extends ConnectionFlags {
  readonly interval?: number;
  readonly count?: number;
  readonly format?: "text" | "csv" | "jsonl";
}

type Watched = OpenDevice & Source;

async function printerOf(format: WatchFlags["format"], sources: readonly Watched[]) {
  if (format === "jsonl") {
    return (source: Watched, { time, readings, error }: Sample) =>
      printJson({ time, ...identityOf(source), values: readings, error });
  }
  const layout = format === "csv" ? csvLayout(sources) : textLayout(sources);
  await print(layout.header);
  return (source: Watched, sample: Sample) => print(layout.row(source, sample));
}

/** Polls and prints until each source has its count, or the signal aborts. Returns the exit code. */
export async function watchSources(sources: readonly Watched[], flags: WatchFlags, signal: AbortSignal) {
  const show = await printerOf(flags.format, sources);
  const tallies = sources.map((source) => ({ source, tally: new Tally() }));
  await Promise.all(
    tallies.map(async ({ source, tally }) => {
      for await (const sample of source.device.watch(source.names, { intervalMs: flags.interval, signal })) {
        tally.add(sample);
        await show(source, sample);
        if (tally.samples === flags.count) break;
      }
    }),
  );
  for (const { source, tally } of tallies)
    tell("", ...tally.summary(titleOf(source), source.device.counters));
  // As with ping, one good sample is a success.
  const error = tallies.every(({ tally }) => tally.failed === tally.samples) && tallies[0]?.tally.lastError;
  if (error) complain(error.message);
  return error ? exitCodes[error.code] : DONE;
}

export const run: Action<WatchFlags> = async (args, flags, signal) => {
  const format = flags.format ?? (flags.json ? "jsonl" : "text");
  if (flags.json && format !== "jsonl")
    throw misuse(`--json contradicts --format ${format}. Give one of them.`);
  const lines = await planLines(flags);
  refuseBroadcast(lines);
  const namesOf = resolveNames(lines, args.length > 0 ? args : ["runtime"]);
  return withDevices(lines, { ...flags, readOnly: true }, signal, (devices) => {
    const sources = devices.map((each) => ({ ...each, names: namesOf(each.model) }));
    return watchSources(
      sources.filter(({ names }) => names.length > 0),
      { ...flags, format },
      signal,
    );
  });
};
