import { concat } from "./bytes.js";
import type { Parser } from "./codec.js";

export type Piece<Message> =
  | {
      readonly type: "frame";
      readonly bytes: Uint8Array;
      readonly message: Message;
      /** It lies wholly inside a damaged or unfinished frame, so it may be data that looks like a frame. */
      readonly embedded: boolean;
    }
  | { readonly type: "damaged"; readonly bytes: Uint8Array; readonly message: Message }
  | { readonly type: "noise"; readonly bytes: Uint8Array };

const EMPTY: Uint8Array = new Uint8Array(0);

/**
 * Cuts a byte stream into frames. Any chunking of a stream gives the same frames, and the reader never
 * holds more than one unfinished frame. Frames end by length or delimiter, never by silence.
 */
export class FrameReader<Message> {
  readonly #parse: Parser<Message>;
  #held = EMPTY;
  /** How many of the held bytes were already reported as part of a damaged frame. */
  #reported = 0;

  constructor(parse: Parser<Message>) {
    this.#parse = parse;
  }

  /** The bytes of the unfinished frame, if any. */
  get held(): Uint8Array {
    return this.#held;
  }

  push(chunk: Uint8Array): Piece<Message>[] {
    return this.#scan(this.#held.length === 0 ? chunk : concat(this.#held, chunk), false);
  }

  /** Gives up on the unfinished frame, and returns whatever whole frames stood behind its start. */
  flush(): Piece<Message>[] {
    return this.#scan(this.#held, true);
  }

  #scan(bytes: Uint8Array, final: boolean): Piece<Message>[] {
    const pieces: Piece<Message>[] = [];
    let reported = this.#reported;
    let doubtfulUntil = reported;
    let offset = 0;
    const reportNoise = () => {
      if (offset > reported) pieces.push({ type: "noise", bytes: bytes.subarray(reported, offset) });
    };
    while (offset < bytes.length) {
      const parsed = this.#parse(bytes, offset);
      if (parsed.type === "incomplete") {
        if (!final) break;
        doubtfulUntil = bytes.length;
      } else if (parsed.type === "frame" || (parsed.type === "damaged" && offset >= reported)) {
        reportNoise();
        const end = offset + parsed.length;
        const found = { bytes: bytes.subarray(offset, end), message: parsed.message };
        reported = Math.max(reported, end);
        if (parsed.type === "frame") {
          pieces.push({ type: "frame", ...found, embedded: end <= doubtfulUntil });
          offset = end;
          continue;
        }
        // Its length is only a guess: a good frame may start inside it.
        pieces.push({ type: "damaged", ...found });
        doubtfulUntil = Math.max(doubtfulUntil, end);
      }
      offset++;
    }
    reportNoise();
    this.#held = offset === bytes.length ? EMPTY : Uint8Array.from(bytes.subarray(offset));
    this.#reported = Math.max(0, reported - offset);
    return pieces;
  }
}
