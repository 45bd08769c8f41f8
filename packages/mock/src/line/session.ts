import type { LineSettings } from "@thermoctl/core";
import type { Tap, Wire } from "./wire.js";

/** One master's use of the line, whatever carries its bytes. */
export interface Session {
  write(bytes: Uint8Array): void;
  close(): void;
}

export type OpenSession = (hear: (bytes: Uint8Array) => void) => Session;

/** Bytes pass unchanged, and the master hears all that is on the line. */
export const directSessions =
  (wire: Wire, line: LineSettings | undefined): OpenSession =>
  (hear) => {
    const tap: Tap = { line, hear: (bytes) => hear(bytes) };
    wire.taps.add(tap);
    return {
      // A copy, because the caller may reuse its buffer, and a Buffer's `slice` would not make one.
      write: (bytes) => wire.send(tap, new Uint8Array(bytes)),
      close: () => void wire.taps.delete(tap),
    };
  };
