/** Heating in a fixed rhythm. An endless train starts with its pause, a counted one with its first pulse. */
export class Pulses {
  readonly #onMs: number;
  readonly #offMs: number;
  #pulsesLeft: number;
  on: boolean;
  untilEdgeMs: number;

  constructor(onMs: number, offMs: number, count = Infinity) {
    this.#onMs = onMs;
    this.#offMs = offMs;
    this.#pulsesLeft = count;
    this.on = count !== Infinity;
    this.untilEdgeMs = this.on ? onMs : offMs;
  }

  get finished(): boolean {
    return this.#pulsesLeft <= 0;
  }

  pass(ms: number): void {
    const periodMs = this.#onMs + this.#offMs;
    this.#pulsesLeft -= Math.floor(ms / periodMs);
    this.untilEdgeMs -= ms % periodMs;
    while (this.untilEdgeMs <= 0) {
      if (this.on) this.#pulsesLeft--;
      this.on = !this.on;
      this.untilEdgeMs += this.on ? this.#onMs : this.#offMs;
    }
  }
}
