import { type Sample, ThermoctlError } from "@thermoctl/core";
import type { ModelDefinition } from "@thermoctl/registers";
import { checkNumber, numberIn, offered } from "./readings.js";

const REACHED = 0.95;

export interface SealOptions {
  /** The window for the peak, in °C. Without either bound no seal passes. */
  readonly minCelsius?: number | undefined;
  readonly maxCelsius?: number | undefined;
  /** A seal with fewer samples is `unknown`. Default 5. */
  readonly minSamples?: number | undefined;
  /** A longer time between two samples is a gap. Default 250, which one lost reply exceeds. */
  readonly maxGapMs?: number | undefined;
}

/** Estimates from polling. What was not seen is `null`. */
export interface Seal {
  /** Counts from 1. */
  readonly number: number;
  /** Of its first sample. */
  readonly time: Date;
  readonly setpointCelsius: number | null;
  /** Of the last sample before it. */
  readonly startCelsius: number | null;
  /** From its start to the first sample at 95 % of the setpoint. */
  readonly riseMs: number | null;
  readonly peakCelsius: number;
  readonly durationMs: number | null;
  readonly samples: number;
  readonly result: "pass" | "fail" | "unknown";
  /** Why it did not pass. */
  readonly reason: string | null;
}

interface Point {
  readonly atMs: number;
  readonly celsius: number;
}

interface Running {
  readonly time: Date;
  readonly start: Point | undefined;
  /** Each new highest temperature, which stays a short list however long the seal lasts. */
  readonly highs: Point[];
  samples: number;
  gap: boolean;
}

/** The registers that a `SealTracker` needs in its samples. None, for a model that does not show its seals. */
export const sealNames = (model: ModelDefinition): string[] =>
  model.kind === "impulse-sealer" && model.registers.status?.codes?.weld
    ? offered(model, ["temperature", "status", "setpoint"])
    : [];

/** Turns one sealer's samples, failed ones included, into a record for each seal. */
export class SealTracker {
  readonly #options: SealOptions;
  #last: Point | undefined;
  #broken = false;
  #running: Running | undefined;
  #setpoint: number | undefined;
  #seals = 0;
  #gaps = 0;

  constructor(model: ModelDefinition, options: SealOptions = {}) {
    if (sealNames(model).length === 0) {
      const cause =
        model.kind === "impulse-sealer" ? "has no status that shows when it seals" : "is not a sealer";
      throw new ThermoctlError(
        "invalid-argument",
        `${model.id} ${cause}. Record its temperature with watch instead.`,
      );
    }
    const { minCelsius = Number.NEGATIVE_INFINITY, maxCelsius = Number.POSITIVE_INFINITY } = options;
    checkNumber("minCelsius", options.minCelsius);
    checkNumber("maxCelsius", options.maxCelsius);
    checkNumber("minSamples", options.minSamples, 1);
    checkNumber("maxGapMs", options.maxGapMs, 1);
    if (minCelsius > maxCelsius)
      throw new ThermoctlError(
        "invalid-argument",
        `The minimum, ${minCelsius}, is above the maximum, ${maxCelsius}. Swap them.`,
      );
    this.#options = options;
  }

  /** How often polling was interrupted. Whole seals may have gone unseen then. */
  get gaps(): number {
    return this.#gaps;
  }

  /** Whether the last good sample was inside a seal. */
  get sealing(): boolean {
    return this.#running !== undefined;
  }

  /** Returns the seal that this sample ends. The setpoint may come apart from the samples, and is remembered. */
  add(
    { time, readings = {} }: Pick<Sample, "time" | "readings">,
    setpoint = numberIn(readings, "setpoint"),
  ): Seal | undefined {
    this.#setpoint = setpoint ?? this.#setpoint;
    const celsius = numberIn(readings, "temperature");
    const status = readings.status?.value;
    if (celsius === undefined || status === undefined) {
      this.#break();
      return undefined;
    }
    const point = { atMs: time.getTime(), celsius };
    const last = this.#last;
    const sinceMs = last ? point.atMs - last.atMs : 0;
    if (sinceMs < 0 || sinceMs > (this.#options.maxGapMs ?? 250)) this.#break();
    const gap = this.#broken;
    [this.#last, this.#broken] = [point, false];
    // An edge lies somewhere between two samples.
    const edgeMs = point.atMs - sinceMs / 2;
    if (status === "weld") {
      const start = last && !gap ? { atMs: edgeMs, celsius: last.celsius } : undefined;
      this.#running ??= { time, start, highs: [], samples: 0, gap };
      this.#running.samples++;
    }
    const running = this.#running;
    if (!running) return undefined;
    // The sample just after the end counts too: the band may have been rising until then.
    if ((status === "weld" || !gap) && celsius > (running.highs.at(-1)?.celsius ?? Number.NEGATIVE_INFINITY))
      running.highs.push(point);
    return status === "weld" ? undefined : this.#close(running, edgeMs, status === "alarm" && !gap);
  }

  /** Call it when polling stops. Returns the seal that was under way. */
  finish(): Seal | undefined {
    this.#last = undefined;
    return this.#running && this.#close(this.#running, undefined, false);
  }

  #break(): void {
    if (!this.#broken) this.#gaps++;
    this.#broken = true;
    if (this.#running) this.#running.gap = true;
  }

  #close(running: Running, endMs: number | undefined, alarm: boolean): Seal {
    const { time, start, highs, samples, gap } = running;
    const setpoint = this.#setpoint;
    const since = (atMs: number | undefined) =>
      start && !gap && atMs !== undefined ? Math.round(atMs - start.atMs) : null;
    const peakCelsius = highs.at(-1)?.celsius ?? Number.NaN;
    const [result, reason] = this.#judge(running, peakCelsius, endMs !== undefined, alarm);
    this.#running = undefined;
    return {
      number: ++this.#seals,
      time,
      setpointCelsius: setpoint ?? null,
      startCelsius: start?.celsius ?? null,
      riseMs: since(
        highs.find(({ celsius }) => setpoint !== undefined && celsius >= REACHED * setpoint)?.atMs,
      ),
      peakCelsius,
      durationMs: since(endMs),
      samples,
      result,
      reason,
    };
  }

  #judge(
    { start, samples, gap }: Running,
    peak: number,
    ended: boolean,
    alarm: boolean,
  ): [Seal["result"], string | null] {
    const { minCelsius, maxCelsius, minSamples = 5 } = this.#options;
    // What was seen is certain, whatever else was missed.
    if (maxCelsius !== undefined && peak > maxCelsius) return ["fail", `peak above ${maxCelsius} °C`];
    if (alarm) return ["fail", "ended by an alarm"];
    if (gap) return ["unknown", "gap in polling"];
    if (!start) return ["unknown", "under way when polling began"];
    if (!ended) return ["unknown", "under way when polling stopped"];
    if (samples < minSamples) return ["unknown", `fewer than ${minSamples} samples`];
    if (minCelsius === undefined && maxCelsius === undefined) return ["unknown", "no window given"];
    if (minCelsius !== undefined && peak < minCelsius) return ["fail", `peak below ${minCelsius} °C`];
    return ["pass", null];
  }
}
