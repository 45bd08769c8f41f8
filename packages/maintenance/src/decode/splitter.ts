import { isc, mcshane, modbusRtu, modbusTcp, type Parsed } from "@thermoctl/core/codecs";
import type { Conversation } from "./conversation.js";
import type { Framing, Origin, Piece } from "./frame.js";

type Cut = Omit<Piece, "bytes" | "origin"> & { readonly length: number };

const CODECS = { rtu: modbusRtu, tcp: modbusTcp, isc, mcshane };
const ASCII_STARTS: Readonly<Record<number, Framing>> = { 37: "isc", 42: "mcshane" };
const LONGEST_JUNK = 256;
/** Enough of a Modbus frame to tell whether it is the awaited reply. */
const HEAD_BYTES = 12;
const COMMON_FUNCTIONS = [3, 6, 16];

/**
 * Cuts a stream that holds both directions of any protocol into frames. It keeps one unfinished frame and
 * one stretch of junk at most.
 */
export class Splitter {
  readonly #conversation: Conversation;
  /** Modbus TCP has no checksum, so data can pass for it: it is looked for only where it may be. */
  #tcp: "never" | "possible" | "seen";
  #bytes: Uint8Array = new Uint8Array(0);
  /** How many of the bytes are known to start no frame. */
  #junk = 0;
  /** Where each line or chunk starts among the bytes. */
  #marks: { at: number; origin: Origin }[] = [];

  constructor(conversation: Conversation, mayBeTcp: boolean) {
    this.#conversation = conversation;
    this.#tcp = mayBeTcp ? "possible" : "never";
  }

  push(chunk: Uint8Array, origin: Origin): void {
    if (chunk.length === 0) return;
    const held = this.#bytes;
    this.#marks.push({ at: held.length, origin });
    this.#bytes = new Uint8Array(held.length + chunk.length);
    this.#bytes.set(held);
    this.#bytes.set(chunk, held.length);
    this.#split(false);
  }

  /** Gives up on an unfinished frame. */
  flush(): void {
    this.#split(true);
  }

  #originAt(at: number): Origin {
    return this.#marks.findLast((mark) => mark.at <= at)?.origin ?? {};
  }

  #split(final: boolean): void {
    const bytes = this.#bytes;
    let start = 0;
    let at = this.#junk;
    while (at < bytes.length) {
      const cut = this.#frameAt(at, final, at === start);
      if (cut === "wait") break;
      if (cut) {
        this.#sortJunk(start, at);
        this.#emit(cut, at);
        at += cut.length;
        start = at;
      } else if (++at - start >= LONGEST_JUNK) {
        this.#sortJunk(start, at);
        start = at;
      }
    }
    if (final) {
      this.#sortJunk(start, at);
      start = at;
    }
    const first = this.#marks.findLastIndex((mark) => mark.at <= start);
    this.#marks = start === bytes.length ? [] : this.#marks.slice(Math.max(0, first));
    for (const mark of this.#marks) mark.at -= start;
    this.#bytes = bytes.subarray(start);
    this.#junk = at - start;
  }

  #emit({ length, framing, role, damaged }: Cut, at: number): void {
    if (this.#tcp !== "never" && !damaged) this.#tcp = framing === "tcp" ? "seen" : "possible";
    const bytes = this.#bytes.slice(at, at + length);
    this.#conversation.piece({ framing, role, damaged, bytes, origin: this.#originAt(at) });
  }

  #parse(framing: Framing, role: Piece["role"], at: number): Parsed<unknown> {
    return CODECS[framing][role === "reply" ? "parseReply" : "parseRequest"](this.#bytes, at);
  }

  /** Some Modbus bytes are valid both ways: a write, or a frame with a 00 after it. The open request decides. */
  #rolesAt(framing: Framing, at: number): readonly Piece["role"][] {
    const awaited =
      (framing === "rtu" || framing === "tcp") &&
      this.#conversation.pairing.awaits(
        framing,
        this.#bytes.subarray(at, at + HEAD_BYTES),
        this.#originAt(at),
      );
    return awaited ? ["reply", "request"] : ["request", "reply"];
  }

  #frameAt(at: number, final: boolean, afterFrame: boolean): Cut | "wait" | undefined {
    const ascii = ASCII_STARTS[this.#bytes[at] ?? 0];
    const framings: Framing[] = ascii ? [ascii, "rtu"] : ["rtu"];
    if (this.#tcp === "seen") framings.unshift("tcp");
    else if (this.#tcp === "possible" && (afterFrame || this.#marks.some((mark) => mark.at === at)))
      framings.push("tcp");
    for (const framing of framings) {
      for (const role of this.#rolesAt(framing, at)) {
        const parsed = this.#parse(framing, role, at);
        if (parsed.type === "incomplete" && !final) return "wait";
        // An ASCII frame has delimiters, so its length is sure even when its checksum is wrong.
        if (parsed.type === "frame" || (parsed.type === "damaged" && framing === ascii))
          return { framing, role, length: parsed.length, damaged: parsed.type === "damaged" };
      }
    }
    return undefined;
  }

  /** A Modbus frame with a wrong CRC, where its length agrees with what surrounds it. */
  #damagedAt(at: number, start: number, end: number): Cut | undefined {
    const isEdge = (place: number) =>
      place === start || place === end || this.#marks.some((mark) => mark.at === place);
    const cuts = this.#rolesAt("rtu", at).flatMap((role): Cut[] => {
      const parsed = this.#parse("rtu", role, at);
      if (parsed.type !== "damaged" || at + parsed.length > end) return [];
      return [{ framing: "rtu", role, length: parsed.length, damaged: true }];
    });
    const isCommon = COMMON_FUNCTIONS.includes(this.#bytes[at + 1] ?? 0);
    const exact = cuts.find(({ length }) => isEdge(at + length));
    return isCommon ? (exact ?? cuts[0]) : isEdge(at) ? exact : undefined;
  }

  #sortJunk(start: number, end: number): void {
    let noiseFrom = start;
    const noiseUpTo = (to: number) => {
      if (to > noiseFrom)
        this.#conversation.noise(this.#bytes.slice(noiseFrom, to), this.#originAt(noiseFrom));
    };
    for (let at = start; at < end; at++) {
      const cut = this.#damagedAt(at, start, end);
      if (!cut) continue;
      noiseUpTo(at);
      this.#emit(cut, at);
      noiseFrom = at + cut.length;
      at = noiseFrom - 1;
    }
    noiseUpTo(end);
  }
}
