import { type Clock, systemClock } from "@thermoctl/core";
import { TimerQueue } from "./timer-queue.js";

/** How late a system timer may fire on an idle machine. */
const TIMER_SLACK_MS = 2;
const NAP_MS = 0.25;
const LONGEST_WITHOUT_IO_MS = 5;

/** System timers count whole milliseconds, and a McShane exchange takes 2.4: nap through the last stretch. */
function precisely(dueMs: number, callback: () => void): () => void {
  const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
  let cancel: () => void;
  const soon = () => {
    const immediate = setImmediate(approach);
    return () => clearImmediate(immediate);
  };
  const approach = () => {
    Atomics.wait(neverSignalled, 0, 0, Math.min(NAP_MS, dueMs - systemClock.now() - NAP_MS / 2));
    if (systemClock.now() >= dueMs) callback();
    else cancel = soon();
  };
  const coarseMs = dueMs - systemClock.now() - TIMER_SLACK_MS;
  cancel = coarseMs > 0 ? systemClock.after(coarseMs, approach) : soon();
  return () => cancel();
}

/** Runs a line's events in order of time, never synchronously. What is due already needs no timer. */
export class Agenda {
  readonly #clock: Clock;
  readonly #precise: boolean;
  readonly #events = new TimerQueue();
  #cancelTimer: (() => void) | undefined;
  #running = false;
  #busySinceMs: number | undefined;

  constructor(clock: Clock, precise: boolean) {
    this.#clock = clock;
    this.#precise = precise && clock === systemClock;
  }

  /** Returns a function that cancels the event. */
  at(dueMs: number, event: () => void): () => void {
    const remove = this.#events.add(dueMs, event);
    this.#arm();
    return () => {
      remove();
      this.#arm();
    };
  }

  clear(): void {
    this.#events.clear();
    this.#arm();
  }

  #arm(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    const dueMs = this.#events.next?.dueMs;
    if (this.#running || dueMs === undefined) return;
    const nowMs = this.#clock.now();
    if (dueMs <= nowMs) {
      this.#running = true;
      if (this.#starvesEventLoop(nowMs)) setImmediate(() => this.#run(nowMs));
      else void Promise.resolve(nowMs).then(this.#run);
    } else {
      const run = () => this.#run(dueMs);
      this.#cancelTimer = this.#precise ? precisely(dueMs, run) : this.#clock.after(dueMs - nowMs, run);
    }
  }

  // The due time is passed in because now + (due - now) can round to just under it.
  readonly #run = (dueMs: number): void => {
    const nowMs = Math.max(dueMs, this.#clock.now());
    this.#running = true;
    try {
      for (let event = this.#events.takeDue(nowMs); event; event = this.#events.takeDue(nowMs)) {
        event.callback();
      }
    } finally {
      this.#running = false;
      this.#arm();
    }
  };

  /** Polling flat out on promises alone would shut out timers, keys and Ctrl-C. */
  #starvesEventLoop(nowMs: number): boolean {
    if (this.#clock !== systemClock) return false;
    if (this.#busySinceMs !== undefined) return nowMs - this.#busySinceMs > LONGEST_WITHOUT_IO_MS;
    this.#busySinceMs = nowMs;
    setImmediate(() => {
      this.#busySinceMs = undefined;
    });
    return false;
  }
}
