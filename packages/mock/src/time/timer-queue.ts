export interface Timer {
  readonly dueMs: number;
  readonly callback: () => void;
}

/** Timers in the order that they fall due. Those due together keep the order in which they were added. */
export class TimerQueue {
  #timers: Timer[] = [];

  get next(): Timer | undefined {
    return this.#timers[0];
  }

  /** Returns a function that takes the timer out again. */
  add(dueMs: number, callback: () => void): () => void {
    const timer = { dueMs, callback };
    const index = this.#timers.findLastIndex((other) => other.dueMs <= dueMs) + 1;
    if (index === this.#timers.length) this.#timers.push(timer);
    else this.#timers.splice(index, 0, timer);
    return () => {
      const at = this.#timers.indexOf(timer);
      if (at >= 0) this.#timers.splice(at, 1);
    };
  }

  takeDue(nowMs: number): Timer | undefined {
    const { next } = this;
    return next && next.dueMs <= nowMs ? this.#timers.shift() : undefined;
  }

  get size(): number {
    return this.#timers.length;
  }

  clear(): void {
    this.#timers = [];
  }
}
