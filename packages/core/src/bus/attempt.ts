import { toText } from "../codecs/bytes.js";
import type { Stray, Verdict } from "../protocols/dialect.js";
import { type Job, PIECE_GAP_MS } from "./job.js";

/** The silence after a broadcast, in which every unit carries it out. */
const BROADCAST_MS = 100;
/** More noise than this is not a slow frame worth waiting for. */
const MOST_PATIENT_NOISE = 12;
const MOST_KEPT_FRAMES = 24;

/** One sending of a job's request, and what has been heard since. */
export class Attempt {
  readonly job: Job;
  /** The request's bytes, as a map key. */
  readonly key: string;
  readonly sentAt: number;
  /** The timeout, plus the time that the request and its reply take on the wire. */
  readonly allowanceMs: number;
  deadline: number;
  awaitsEcho: boolean;
  /** Whether an earlier attempt may already have been carried out. */
  readonly wasInDoubt: boolean;
  /** Until the port has the request, nothing can be its reply. */
  written = false;
  echoed = false;
  /** The reply came twice. */
  repeated = false;
  /** Another master asked something meanwhile, so a reply may be to that. */
  overlapped = false;
  noiseBytes = 0;
  receivedBytes = 0;
  /** When a frame last grew without being finished. */
  progressAt = Number.NEGATIVE_INFINITY;
  readonly strays: Stray[] = [];
  outcome:
    | { readonly verdict: Verdict<unknown>; readonly bytes: Uint8Array; readonly at: number }
    | undefined;
  /** Set while the outcome may be a copy of an earlier reply, and the real one is given time to come. */
  doubtedUntil: number | undefined;
  /** The outcome is not believed until the read has been sent again. */
  needsRecheck = false;
  /** The outcome stands, but the real reply may still come. */
  mayBeOwed = false;

  constructor(job: Job, now: number, awaitsEcho: boolean) {
    const { request, target } = job.order;
    const waitMs = request.replyLength === 0 ? BROADCAST_MS : target.timeoutMs;
    this.job = job;
    this.key = toText(request.bytes);
    this.wasInDoubt = job.inDoubt;
    this.sentAt = now;
    this.allowanceMs = waitMs + (request.bytes.length + request.replyLength) * target.byteMs;
    this.deadline = now + this.allowanceMs;
    this.awaitsEcho = awaitsEcho;
  }

  get decided(): boolean {
    return this.outcome !== undefined && this.doubtedUntil === undefined;
  }

  /** Until when its reply may still come. */
  get lateUntil(): number {
    return this.deadline + this.allowanceMs;
  }

  /** When to stop listening. A frame that is still arriving in pieces is heard out. */
  endsAt(unfinished: boolean): number {
    const due = Math.min(this.deadline, this.doubtedUntil ?? Number.POSITIVE_INFINITY);
    const { bytes, replyLength } = this.job.order.request;
    const plausible = this.receivedBytes <= 2 * (bytes.length + replyLength) + MOST_PATIENT_NOISE;
    const patient = unfinished && plausible && this.noiseBytes <= MOST_PATIENT_NOISE;
    return patient ? Math.max(due, this.progressAt + PIECE_GAP_MS) : due;
  }

  /** The request has only now left the adapter, so the unit's time starts here. */
  echo(now: number): void {
    const { request, target } = this.job.order;
    this.awaitsEcho = false;
    this.echoed = true;
    // What came before the echo was no answer to it.
    this.outcome = undefined;
    this.doubtedUntil = undefined;
    this.needsRecheck = false;
    this.deadline = Math.max(this.deadline, now + this.allowanceMs - request.bytes.length * target.byteMs);
  }

  keep(direction: "sent" | "received", bytes: Uint8Array): void {
    const { frames } = this.job.order;
    if (direction === "sent" || frames.length < MOST_KEPT_FRAMES) frames.push({ direction, bytes });
  }
}
