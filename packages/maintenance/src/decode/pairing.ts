// Which request a reply answers. The answer is "one of several" whenever that cannot be ruled out.
import { toHex } from "@thermoctl/core/codecs";
import type { Origin, Piece } from "./frame.js";

const TCP_HEADER = 6;
const READ = 3;
const EXCEPTION_FLAG = 0x80;
const MOST_OPEN = 16;
const MOST_CHANNELS = 512;

/** A Modbus frame from its unit on. */
const bodyOf = ({ framing, bytes }: Piece) => (framing === "tcp" ? bytes.subarray(TCP_HEADER) : bytes);

/** A reply can only answer a request on its own channel. */
export function channelOf({ framing, bytes }: Pick<Piece, "framing" | "bytes">): string {
  if (framing === "tcp") return `tcp ${bytes[0]} ${bytes[1]} ${bytes[TCP_HEADER]}`;
  return framing === "rtu" ? `rtu ${bytes[0]}` : framing;
}

/** Whether a Modbus reply that starts so has the shape that the request asks for. */
function fitsModbus(request: Uint8Array, reply: Uint8Array): boolean {
  if (reply[1] === (request[1] ?? 0) + EXCEPTION_FLAG) return true;
  if (reply[1] !== request[1]) return false;
  if (request[1] === READ) return reply[2] === 2 * (request[5] ?? 0);
  return (request[1] ?? 0) < 5 || [2, 3, 4, 5].every((at) => reply[at] === request[at]);
}

/** What a request asks, without its checksum. */
const questionOf = ({ framing, bytes }: Piece) =>
  toHex(framing === "tcp" ? bytes : bytes.subarray(0, framing === "rtu" ? -2 : -3));

export interface Match {
  /** The one request that it can belong to. */
  readonly request?: Piece | undefined;
  /** It may belong to more than one request, or to one that could not be read. */
  readonly doubtful: boolean;
  /** An earlier request is still without its reply. */
  readonly owed: boolean;
}

export class Pairing {
  readonly #open = new Map<string, Piece[]>();
  readonly #lateMs: number;
  /** Something unreadable has passed since the last request, and may have been another. */
  #blind = false;

  /** Where times are known, a request older than `lateMs` no longer competes with a newer one. */
  constructor(lateMs: number) {
    this.#lateMs = lateMs;
  }

  /** Whether Modbus bytes that start so would be the reply to an open request. */
  awaits(framing: "rtu" | "tcp", bytes: Uint8Array, { side, line }: Origin): boolean {
    const request = this.#open.get(channelOf({ framing, bytes }))?.at(-1);
    if (!request) return false;
    // A marker holds for a line's first frame only.
    if (side !== undefined && side === request.origin.side && line !== request.origin.line) return false;
    return fitsModbus(bodyOf(request), framing === "tcp" ? bytes.subarray(TCP_HEADER) : bytes);
  }

  request(piece: Piece): void {
    // An ISC reply says all that its request did, and nothing answers a broadcast.
    if (piece.framing === "isc" || (piece.framing === "rtu" && piece.bytes[0] === 0)) return;
    const channel = channelOf(piece);
    const open = this.#open.get(channel) ?? [];
    this.#open.delete(channel);
    this.#open.set(channel, [...open.slice(-MOST_OPEN), piece]);
    if (this.#open.size > MOST_CHANNELS) this.#open.delete(this.#open.keys().next().value ?? "");
    this.#blind = piece.damaged;
  }

  reply(piece: Piece): Match {
    const channel = channelOf(piece);
    const open = this.#open.get(channel) ?? [];
    this.#open.delete(channel);
    const last = open.at(-1);
    const expired = ({ origin }: Piece) => {
      const ageMs = (piece.origin.atMs ?? Number.NaN) - (origin.atMs ?? Number.NaN);
      return ageMs > this.#lateMs;
    };
    const fitting = open.filter(
      (each) =>
        (each === last || !expired(each)) &&
        (piece.framing === "mcshane" || fitsModbus(bodyOf(each), bodyOf(piece))),
    );
    const request = fitting.at(-1);
    if (!request) {
      // It answers none of them, so their replies may yet come.
      if (last && !piece.damaged) this.#open.set(channel, open);
      return { doubtful: false, owed: false };
    }
    const rivals = fitting.some((each) => each !== request && questionOf(each) !== questionOf(request));
    const doubtful = rivals || request.damaged || (this.#blind && piece.framing !== "tcp");
    // A late reply of another shape leaves the newer requests open.
    if (request !== last) this.#open.set(channel, open.slice(open.indexOf(request) + 1));
    return { request: doubtful ? undefined : request, doubtful, owed: fitting.length > 1 };
  }

  /** Bytes were lost or could not be read. */
  blind(): void {
    this.#blind = true;
  }
}
