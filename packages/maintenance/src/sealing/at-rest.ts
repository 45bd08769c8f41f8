import { type Device, type Readings, ThermoctlError } from "@thermoctl/core";
import type { ModelDefinition } from "@thermoctl/registers";
import type { JobOptions } from "../job.js";
import { numberIn, poll, readCarefully } from "./readings.js";
import { COLD_WITHIN_DEGREES, codeInWords, heldSetpoint, SETPOINTS, STATE_NAMES, stateOf } from "./state.js";

/** A running machine looks idle between two seals, so one look is not enough. */
const OBSERVE_MS = 3000;
const FEWEST_SAMPLES = 8;
const GIVE_UP_MS = 20_000;
const STOP_HEATING = "Stop the machine, switch pre-heat off and let the band cool";

const notReady = (cause: string, remedy: string) =>
  new ThermoctlError("wrong-mode", `The sealer ${cause}, so nothing was written. ${remedy}.`);

function checkState(model: ModelDefinition, readings: Readings): void {
  const state = stateOf(model, readings);
  const status = codeInWords(model, readings, "status");
  if (state === "heating") throw notReady(`is heating, with ${status}`, STOP_HEATING);
  if (state === "calibrating") throw notReady("is already calibrating", "Wait until that has ended");
  if (state === "unavailable") throw notReady(`has ${status}`, "Check its power, and wait until it is ready");
  if (state === "alarm")
    throw notReady(`has ${codeInWords(model, readings, "alarm")}`, "Remove the cause, then run resetAlarms");
}

/** For a model without a status. A band that only reads hot may be a new one, which is why it is calibrated. */
function checkTemperatures(temperatures: readonly number[], settings: Readings): void {
  const usual = temperatures.toSorted((a, b) => a - b)[temperatures.length >> 1] ?? 0;
  const near = (celsius: number) => Math.abs(celsius - usual) <= COLD_WITHIN_DEGREES;
  // One odd value may be a damaged digit.
  if (temperatures.filter((each) => !near(each)).length > 1)
    throw notReady("is heating, or has just stopped: its temperature is moving", STOP_HEATING);
  const held = heldSetpoint(usual, settings);
  if (held) throw notReady(`seems to be heating: it holds its ${held}`, STOP_HEATING);
}

/** Watches the sealer for a few seconds, and throws unless it may be calibrated. */
export async function requireAtRest(device: Device, { signal, onProgress }: JobOptions): Promise<void> {
  const { model } = device;
  const step = "Checking that the sealer is at rest";
  onProgress?.({ step });
  const first = await readCarefully(device, [...STATE_NAMES, ...SETPOINTS, "calibrationTemperature"], signal);
  checkState(model, first);
  // It cannot heat, and its temperature means nothing yet.
  if (stateOf(model, first) === "uncalibrated") return;
  const temperatures: number[] = [];
  for await (const { readings, error, elapsedMs } of poll(device, ["temperature", "status"], { signal })) {
    if (error && elapsedMs > GIVE_UP_MS) throw error;
    if (error) continue;
    checkState(
      model,
      readings.status?.value === "alarm" ? await readCarefully(device, STATE_NAMES, signal) : readings,
    );
    temperatures.push(numberIn(readings, "temperature") ?? 0);
    if (elapsedMs >= OBSERVE_MS && temperatures.length >= FEWEST_SAMPLES) break;
  }
  if (!first.status) checkTemperatures(temperatures, first);
}
