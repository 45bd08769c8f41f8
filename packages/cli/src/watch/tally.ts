import type { Counters, Sample, ThermoctlError } from "@thermoctl/core";
import { plural } from "../terminal/text.js";

/** How one device's samples went, for a summary like ping's. */
export class Tally {
  samples = 0;
  failed = 0;
  lastError: ThermoctlError | undefined;
  #gaps = 0;
  #skipped = 0;
  inGap = false;
  #firstAt = 0;
  #lastAt = 0;

  add({ error, skipped }: Sample): void {
    this.#lastAt = performance.now();
    if (this.samples++ === 0) this.#firstAt = this.#lastAt;
    this.#skipped += skipped;
    if (error) this.failed++;
    if (error && !this.inGap) this.#gaps++;
    this.inGap = error !== undefined;
    this.lastError = error ?? this.lastError;
  }

  summary(title: string, counters: Counters): string[] {
    const { exchanges, retries, timeouts, badFrames, noiseBytes, latency } = counters;
    const loss = Number(((100 * this.failed) / Math.max(1, this.samples)).toFixed(1));
    const seconds = (this.#lastAt - this.#firstAt) / 1000;
    const samples = [
      plural(this.samples, "sample"),
      `${this.samples - this.failed} good`,
      `${this.failed} failed (${loss}% loss)${this.#gaps > 0 ? ` in ${plural(this.#gaps, "gap")}` : ""}`,
      ...(this.#skipped > 0 ? [`${plural(this.#skipped, "interval")} skipped`] : []),
      ...(seconds > 0 ? [`${((this.samples - 1) / seconds).toFixed(1)} samples/s`] : []),
    ];
    const line = [
      plural(exchanges, "exchange"),
      plural(retries, "retry", "retries"),
      plural(timeouts, "timeout"),
      plural(badFrames, "bad frame"),
      plural(noiseBytes, "noise byte"),
    ];
    const times =
      latency && [latency.minMs, latency.meanMs, latency.maxMs].map((ms) => ms.toFixed(1)).join("/");
    return [
      `--- ${title} ---`,
      samples.join(", "),
      line.join(", "),
      ...(times ? [`latency min/avg/max = ${times} ms`] : []),
    ];
  }
}
