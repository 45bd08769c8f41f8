import type { Clock } from "../clock.js";
import { matchLength, nearlySame, sameBytes } from "../codecs/bytes.js";
import { INCOMPLETE, NOISE, type Parsed } from "../codecs/codec.js";
import { FrameReader, type Piece } from "../codecs/frame-reader.js";
import type { Dialect, Verdict } from "../protocols/dialect.js";
import { Attempt } from "./attempt.js";
import type { Tally } from "./counters.js";
import type { EchoDetector } from "./echo.js";
import type { Events, TrafficEvent } from "./events.js";
import type { Job } from "./job.js";
import type { LateReplies } from "./late-replies.js";
import type { OtherMaster } from "./other-master.js";

/** A Modbus write is both a request and a reply. */
interface Heard {
  readonly reply: unknown;
  readonly isRequest: boolean;
}

export interface Surroundings {
  readonly clock: Clock;
  readonly events: Events;
  readonly tally: Tally;
  readonly echo: EchoDetector;
  readonly late: LateReplies;
  readonly otherMaster: OtherMaster;
}

const REMEMBERED_WRITES = 16;

/** Says what each received byte is: our echo, the awaited reply, a stray one, another master, or noise. */
export class Receiver {
  attempt: Attempt | undefined;
  /** The protocol that the line is taken to speak: that of the latest request or device. */
  dialect: Dialect | undefined;
  readonly #line: Surroundings;
  readonly #reader = new FrameReader<Heard>((bytes, offset) => this.#parse(bytes, offset));
  readonly #ownWrites: Uint8Array[] = [];
  #last: Attempt | undefined;
  /** About the longest that a reply has taken lately. */
  #slowestMs = 0;

  constructor(line: Surroundings) {
    this.#line = line;
  }

  get unfinished(): boolean {
    return this.#reader.held.length > 0;
  }

  /** Call `flush` first: nothing heard before a request may become part of its reply. */
  begin(job: Job, now: number): Attempt {
    const { request, target } = job.order;
    const awaitsEcho = target.dialect.onWire && !(request.mirrored && this.#line.echo.echoes === false);
    const attempt = new Attempt(job, now, awaitsEcho);
    this.dialect = target.dialect;
    this.attempt = attempt;
    this.#last = attempt;
    if (request.mirrored && this.#ownWrites.push(request.bytes) > REMEMBERED_WRITES) this.#ownWrites.shift();
    this.#report("sent", "request", request.bytes);
    return attempt;
  }

  hear(chunk: Uint8Array, now: number): void {
    const { attempt } = this;
    const pieces = this.#reader.push(chunk);
    if (attempt) {
      attempt.receivedBytes += chunk.length;
      attempt.progressAt = now;
    } else if (this.#reader.held.length > 1 || pieces.some(({ type }) => type !== "noise")) {
      this.#line.late.stillArriving(now);
    }
    for (const piece of pieces) this.#sort(piece, now);
  }

  flush(now: number): void {
    if (this.unfinished) for (const piece of this.#reader.flush()) this.#sort(piece, now);
  }

  #parse(bytes: Uint8Array, offset: number): Parsed<Heard> {
    if (!this.dialect) return NOISE;
    const { codec, onWire } = this.dialect;
    const request = this.attempt?.job.order.request;
    const reply = codec.parseReply(bytes, offset);
    if (request && this.attempt?.awaitsEcho) {
      // The first seven bytes of some Modbus reads are a valid reply, so a possible echo is ruled out first.
      const same = matchLength(bytes, offset, request.bytes);
      if (same === request.bytes.length) {
        const mirror = request.mirrored && reply.type === "frame" ? reply.message : undefined;
        return { type: "frame", length: same, message: { reply: mirror, isRequest: true } };
      }
      if (this.#line.echo.echoes !== false) {
        if (offset + same === bytes.length) return INCOMPLETE;
        if (reply.type === "frame" && reply.length <= same) return NOISE;
      }
    }
    if (reply.type === "incomplete") return reply;
    const asked = onWire ? codec.parseRequest(bytes, offset) : NOISE;
    if (reply.type === "frame") {
      const isRequest = asked.type === "frame" && asked.length === reply.length;
      return { type: "frame", length: reply.length, message: { reply: reply.message, isRequest } };
    }
    if (asked.type === "frame") return { ...asked, message: { reply: undefined, isRequest: true } };
    if (reply.type === "damaged" && request?.judge(reply.message)) {
      return { ...reply, message: { reply: undefined, isRequest: false } };
    }
    return asked.type === "incomplete" ? asked : NOISE;
  }

  #sort(piece: Piece<Heard>, now: number): void {
    const attempt = this.attempt?.decided ? undefined : this.attempt;
    const tally = this.attempt?.job.order.target.unit.tally ?? this.#line.tally;
    const kind = piece.type === "frame" ? this.#identify(piece, attempt, now) : piece.type;
    if (kind === "noise") {
      tally.add("noiseBytes", piece.bytes.length);
      if (attempt) attempt.noiseBytes += piece.bytes.length;
    } else if (kind === "damaged") {
      tally.add("badFrames");
      if (attempt) attempt.job.damaged = true;
    } else if (kind !== "reply") tally.add(kind === "echo" ? "echoes" : "strayFrames");
    this.#report("received", kind, piece.bytes);
  }

  #identify(
    { bytes, message: { reply, isRequest }, embedded }: Piece<Heard> & { type: "frame" },
    attempt: Attempt | undefined,
    now: number,
  ): TrafficEvent["kind"] {
    const { echo, late, otherMaster } = this.#line;
    if (attempt?.awaitsEcho && this.#isEcho(attempt, bytes, isRequest)) {
      // An adapter that did not echo before: it may as well be a PLC that asks what we ask.
      if (echo.echoes === false && echo.mode === "auto") otherMaster.heard(bytes, true);
      if (sameBytes(bytes, attempt.job.order.request.bytes)) echo.heard();
      attempt.echo(now);
      return "echo";
    }
    const verdict = reply === undefined ? undefined : attempt?.job.order.request.judge(reply);
    if (attempt && verdict && verdict.type !== "stray") {
      // Register data can spell an exception.
      if (embedded && verdict.type === "refused") return "damaged";
      this.#accept(attempt, verdict, bytes, now);
      return verdict.type === "invalid" ? "damaged" : "reply";
    }
    const expected = late.expected(now).map(({ order }) => order.request);
    if (reply !== undefined) {
      if (this.#repeatsOutcome(bytes) || late.noticeCopy(bytes, now)) return "stray";
      if (expected.some((request) => (request.judge(reply)?.type ?? "stray") !== "stray")) return "stray";
      if (verdict?.type === "stray") attempt?.strays.push(verdict.stray);
      if (!isRequest || this.#ownWrites.some((own) => sameBytes(own, bytes))) return "stray";
    }
    if (echo.echoes !== false && expected.some((request) => sameBytes(request.bytes, bytes))) return "echo";
    const last = this.#last;
    const recent = last !== undefined && now < last.deadline + last.allowanceMs;
    const ourTraffic = recent && sameBytes(last.job.order.request.bytes, bytes);
    const damagedReply = !this.dialect?.checked && (attempt !== undefined || expected.length > 0);
    otherMaster.heard(bytes, reply !== undefined || ourTraffic || damagedReply);
    return "foreign";
  }

  /** A second copy can arrive in the same chunk as the reply, before that is on record. */
  #repeatsOutcome(bytes: Uint8Array): boolean {
    const { attempt } = this;
    if (!attempt?.outcome || !sameBytes(attempt.outcome.bytes, bytes)) return false;
    attempt.repeated = true;
    return true;
  }

  #isEcho(attempt: Attempt, bytes: Uint8Array, isRequest: boolean): boolean {
    const sent = attempt.job.order.request.bytes;
    if (sameBytes(bytes, sent)) return true;
    // Without a checksum, a damaged echo is a valid frame: another request, or even a reply.
    const { echoes } = this.#line.echo;
    return (
      !this.dialect?.checked && (isRequest ? echoes !== false : echoes === true) && nearlySame(bytes, sent)
    );
  }

  #accept(attempt: Attempt, verdict: Verdict<unknown>, bytes: Uint8Array, now: number): void {
    const { late } = this.#line;
    const { request, target } = attempt.job.order;
    const doubtful = target.dialect.onWire && late.mayBeCopy(request.bytes, bytes, now);
    const first = attempt.outcome;
    attempt.outcome = { verdict, bytes, at: now };
    attempt.doubtedUntil = undefined;
    if (first) {
      late.noticeCopy(first.bytes, now);
      if (doubtful && !sameBytes(first.bytes, bytes)) {
        attempt.outcome = {
          verdict: { type: "invalid", reason: "two different replies came" },
          bytes,
          at: now,
        };
      }
    } else if (doubtful) attempt.doubtedUntil = attempt.sentAt + 1.5 * this.#slowestMs + 2;
    if (!doubtful) this.#slowestMs = Math.max(now - attempt.sentAt, 0.9 * this.#slowestMs);
  }

  #report(direction: TrafficEvent["direction"], kind: TrafficEvent["kind"], bytes: Uint8Array): void {
    this.attempt?.keep(direction, bytes);
    this.#line.events.emit("traffic", () => ({ time: this.#line.clock.date(), direction, kind, bytes }));
  }
}
