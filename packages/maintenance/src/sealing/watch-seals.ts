import { type Device, ThermoctlError } from "@thermoctl/core";
import type { JobOptions } from "../job.js";
import { numberIn, readCarefully } from "./readings.js";
import { type Seal, type SealOptions, SealTracker } from "./seal-tracker.js";

/** Faster than a serial line can answer, without spinning on one that answers at once. */
const USUAL_INTERVAL_MS = 20;

export interface WatchSealsOptions extends JobOptions, SealOptions {
  /** From the start of one sample to the start of the next. Default 20. */
  readonly intervalMs?: number | undefined;
  /** Called when polling is interrupted, with the cause unless a sample was only late. */
  readonly onGap?: ((error: ThermoctlError | undefined) => void) | undefined;
}

/** Yields each seal as it ends, until the signal aborts. It only reads, and fails only if the first read does. */
export async function* watchSeals(
  sealer: Device,
  options: WatchSealsOptions = {},
): AsyncGenerator<Seal, void, undefined> {
  const { signal, onProgress, onGap, intervalMs = USUAL_INTERVAL_MS } = options;
  const tracker = new SealTracker(sealer.model, options);
  const device = sealer.asReadOnly();
  const readSetpoint = async () => numberIn(await readCarefully(device, ["setpoint"], signal), "setpoint");
  let setpoint = await readSetpoint().catch((error: unknown) => {
    if (!signal?.aborted) throw error;
    return undefined;
  });
  for await (const sample of device.watch(["temperature", "status"], { intervalMs, signal })) {
    // The setpoint costs an exchange of its own, so it is read where that costs a seal no sample.
    if (tracker.sealing && sample.values && sample.values.status !== "weld") {
      setpoint = await readSetpoint().catch((error: unknown) => {
        if (!(error instanceof ThermoctlError)) throw error;
        return setpoint;
      });
    }
    const { gaps } = tracker;
    const seal = tracker.add(sample, setpoint);
    if (tracker.gaps > gaps) onGap?.(sample.error);
    onProgress?.({
      step: sample.error ? "No answer, still trying" : tracker.sealing ? "Sealing" : "Waiting for a seal",
    });
    if (seal) yield seal;
  }
  const unfinished = tracker.finish();
  if (unfinished) yield unfinished;
}
