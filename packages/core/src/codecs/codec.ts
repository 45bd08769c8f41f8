import { ThermoctlError } from "../errors.js";

/** What starts at one position of a byte stream. */
export type Parsed<Message> =
  | { readonly type: "frame"; readonly length: number; readonly message: Message }
  /** It has a frame's shape and a wrong checksum. `message` is what it appears to say: never act on it. */
  | { readonly type: "damaged"; readonly length: number; readonly message: Message }
  /** It may become a frame when more bytes arrive. */
  | { readonly type: "incomplete" }
  /** No frame starts here. */
  | { readonly type: "noise" };

export type Parser<Message> = (bytes: Uint8Array, offset: number) => Parsed<Message>;

/** One protocol in both directions. Pure: no timers, no ports, no state. */
export interface Codec<Request, Reply> {
  encodeRequest(request: Request): Uint8Array;
  encodeReply(reply: Reply): Uint8Array;
  parseRequest: Parser<Request>;
  parseReply: Parser<Reply>;
}

export const INCOMPLETE = { type: "incomplete" } as const;
export const NOISE = { type: "noise" } as const;

/** Returns the value, or throws where encoding would wrap it into another. */
export function fit(value: number, min: number, max: number, field: string): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new ThermoctlError(
    "invalid-argument",
    `The ${field} ${value} does not fit in a frame. Use a whole number from ${min} to ${max}.`,
  );
}
