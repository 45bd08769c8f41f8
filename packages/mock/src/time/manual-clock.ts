import { type Clock, ThermoctlError } from "@thermoctl/core";
import { checkNumber } from "../arguments.js";
import { TimerQueue } from "./timer-queue.js";

const promisesSettled = () => new Promise<void>((resolve) => setImmediate(resolve));

/** A clock that moves only when told to, so that tests need not wait. Give the same one to line and bus. */
export class ManualClock implements Clock {
  readonly #timers = new TimerQueue();
  readonly #startMs: number;
  #nowMs = 0;

  /** `start` is what `date()` gives at first. */
  constructor(start = new Date("2026-01-01T00:00:00Z")) {
    this.#startMs = start.getTime();
  }

  now(): number {
    return this.#nowMs;
  }

  date(): Date {
    return new Date(this.#startMs + this.#nowMs);
  }

  after(delayMs: number, callback: () => void): () => void {
    return this.#timers.add(this.#nowMs + Math.max(0, delayMs || 0), callback);
  }

  /** How many timers are waiting. With 0, a real process would be free to exit. */
  get pendingTimers(): number {
    return this.#timers.size;
  }

  /** Moves time on. Timers fire in order, and promises settle between them. */
  async advance(ms: number): Promise<void> {
    const endMs = this.#nowMs + checkNumber("The time to advance", ms);
    do await promisesSettled();
    while (this.#fireNext(endMs));
    this.#nowMs = Math.max(this.#nowMs, endMs);
  }

  /**
   * Fires timers until the promise settles, and returns its outcome. Rejects with `timed-out` when no timer
   * is left that could settle it, or none within `withinMs`. It does not wait for real files or sockets.
   */
  async run<Result>(promise: PromiseLike<Result>, options: { withinMs?: number } = {}): Promise<Result> {
    const { withinMs = Number.MAX_VALUE } = options;
    const endMs = this.#nowMs + checkNumber("withinMs", withinMs);
    let settled = false;
    const settle = () => {
      settled = true;
    };
    promise.then(settle, settle);
    for (let idleTurns = 0; idleTurns < 3; ) {
      await promisesSettled();
      if (settled) return promise;
      // A timer that another `run` has just fired may still be about to settle this promise.
      idleTurns = this.#fireNext(endMs) ? 0 : idleTurns + 1;
    }
    throw new ThermoctlError(
      "timed-out",
      this.#timers.size === 0 || options.withinMs === undefined
        ? "The promise can never settle: no timer is left. Check that all it waits for uses this clock."
        : `The promise did not settle within ${withinMs} ms. Check what it waits for, or allow longer.`,
    );
  }

  #fireNext(untilMs: number): boolean {
    const timer = this.#timers.takeDue(untilMs);
    if (!timer) return false;
    this.#nowMs = Math.max(this.#nowMs, timer.dueMs);
    timer.callback();
    return true;
  }
}
