import { onAbort } from "./abort.js";

/** Time, injected so that tests and simulations need not wait. */
export interface Clock {
  /** Milliseconds from an arbitrary start. Never goes back. */
  now(): number;
  /** The time of day, for stamping samples. */
  date(): Date;
  /** Calls back once, never early and never synchronously. Returns a function that cancels it. */
  after(delayMs: number, callback: () => void): () => void;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => performance.now(),
  date: () => new Date(),
  after(delayMs, callback) {
    const due = performance.now() + delayMs;
    const arm = (ms: number) => setTimeout(fire, Math.min(Math.ceil(ms), LONGEST_TIMER_MS));
    // A timer can fire up to a millisecond early, which would cut a required silence short.
    const fire = () => {
      const left = due - performance.now();
      if (left > 0) timer = arm(left);
      else callback();
    };
    let timer = arm(delayMs);
    return () => clearTimeout(timer);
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
