/** `request`: towards the controllers. `reply`: towards the masters. `echo`: back to the master that sent it. */
export type Direction = "request" | "reply" | "echo";

/** Bytes on their way along the line, usually one frame. */
export interface Transmission {
  readonly direction: Direction;
  readonly bytes: Uint8Array;
  /** The address of the unit that is asked or that answers, where there is one. */
  readonly unit: number | undefined;
  /** How long it is held back. Later transmissions may overtake it. */
  readonly delayMs: number;
  /** It arrives in pieces, cut at these rising offsets. Nothing overtakes a piece. */
  readonly split?: { readonly offsets: readonly number[]; readonly gapMs: number } | undefined;
}

/** What a line offers one of its faults. It is the same object for as long as the fault is on that line. */
export interface FaultContext {
  /** From 0 up to 1. Each fault has its own sequence, fixed by the line's seed and the order of adding. */
  random(): number;
  /** Calls back later on the line's clock, unless the fault is removed or the line is closed first. */
  after(delayMs: number, callback: () => void): void;
  unplug(): void;
  plug(): void;
}

/** Turns what was sent into what arrives: nothing, the same, something else, or more. It must not alter its input. */
export interface Fault {
  (sent: Transmission, context: FaultContext): readonly Transmission[];
  /** Called when the fault is added, for one that acts by time. */
  readonly start?: (context: FaultContext) => void;
  /** It goes before the faults added earlier, so that they act on what it makes. */
  readonly first?: boolean;
}
