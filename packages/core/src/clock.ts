import { onAbort } from "./abort.js";

/** Time, injected so that tests and simulations need not wait. */
export interface Clock {
  /** Milliseconds from an arbitrary start. Never goes back. */
  now(): number;
  /** The time of day, for stamping samples. */
  date(): Date;
  /**
   * Calls back once, never early and never synchronously. Returns a function that cancels it. `exact` says
   * that being punctual is worth some processor time.
   */
  after(delayMs: number, callback: () => void, exact?: boolean): () => void;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A timer is up to a millisecond late, which is 3 % of a fast exchange. */
const TIMER_SLACK_MS = 1.1;
const LONGEST_NAP_MS = 0.3;
const WAKING_MS = 0.1;

/** Absent in a browser, which makes do with timers. */
const { setImmediate: nextTurn } = globalThis as { setImmediate?: (callback: () => void) => unknown };
let pillow: Int32Array | undefined;

export const systemClock: Clock = {
  now: () => performance.now(),
  date: () => new Date(),
  after(delayMs, callback, exact = false) {
    const due = performance.now() + delayMs;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let cancelled = false;
    const arm = (leftMs: number) => {
      if (!exact || !nextTurn) timer = setTimeout(fire, Math.min(Math.ceil(leftMs), LONGEST_TIMER_MS));
      else if (leftMs < TIMER_SLACK_MS + 0.2) nextTurn(fire);
      else
        timer = setTimeout(
          fire,
          Math.min(Math.max(1, Math.round(leftMs - TIMER_SLACK_MS)), LONGEST_TIMER_MS),
        );
    };
    // A timer can also fire early, which would cut a required silence short.
    const fire = () => {
      if (cancelled) return;
      const leftMs = due - performance.now();
      if (leftMs <= 0) return callback();
      arm(leftMs);
      // Short naps, with a turn of the event loop after each, so that a byte that comes meanwhile is heard.
      if (exact && nextTurn && leftMs > WAKING_MS) {
        pillow ??= new Int32Array(new SharedArrayBuffer(4));
        Atomics.wait(pillow, 0, 0, Math.min(leftMs - WAKING_MS, LONGEST_NAP_MS));
      }
    };
    arm(delayMs);
    return () => {
      cancelled = true;
      clearTimeout(timer);
    };
  },
};

/** Resolves after the delay, or as soon as one of the signals aborts. */
export function sleep(
  clock: Clock,
  delayMs: number,
  ...signals: readonly (AbortSignal | undefined)[]
): Promise<void> {
  if (signals.some((signal) => signal?.aborted)) return Promise.resolve();
  return new Promise((resolve) => {
    const wake = () => {
      cancel();
      for (const unsubscribe of subscriptions) unsubscribe();
      resolve();
    };
    const cancel = clock.after(delayMs, wake);
    const subscriptions = signals.map((signal) => onAbort(signal, wake));
  });
}
