import { sameBytes } from "../codecs/bytes.js";
import { type Job, PIECE_GAP_MS } from "./job.js";

/** However slowly a late reply trickles in, a channel is freed this long after its time. */
const LONGEST_OVERRUN_MS = 5000;

interface Hold {
  readonly job: Job;
  until: number;
  readonly latest: number;
  /** The hold only waits for a second copy of this reply. */
  readonly copyOf: Uint8Array | undefined;
}

/**
 * Keeps a reply from being taken for another request's. While one may still come, its channel is held,
 * and only the same job may use it. An answered retry does not end the hold: that answer may have been
 * the first attempt's, with the retry's own still to come.
 */
export class LateReplies {
  readonly #holds = new Map<string, Hold>();
  #allUntil = Number.NEGATIVE_INFINITY;

  freeAt(job: Job): number {
    const hold = this.#holds.get(job.order.request.channel);
    const free = !hold || (hold.job === job && !job.order.once);
    return free ? this.#allUntil : Math.max(this.#allUntil, hold.until);
  }

  hold(job: Job, until: number, now: number, copyOf?: Uint8Array): void {
    for (const [channel, hold] of this.#holds) if (hold.until <= now) this.#holds.delete(channel);
    const end = Math.max(until, now + (copyOf ? 0 : Math.min(PIECE_GAP_MS, job.order.target.timeoutMs)));
    this.#holds.set(job.order.request.channel, { job, until: end, latest: end + LONGEST_OVERRUN_MS, copyOf });
  }

  release(job: Job): void {
    this.#holds.delete(job.order.request.channel);
  }

  /** Someone else has asked something, and the reply could pass for any of ours. */
  holdAll(until: number): void {
    this.#allUntil = Math.max(this.#allUntil, until);
  }

  /** A frame is arriving that nobody waits for, and more may be queued behind it. */
  stillArriving(now: number): void {
    for (const hold of this.#holds.values()) {
      if (hold.until > now) hold.until = Math.min(hold.latest, Math.max(hold.until, now + PIECE_GAP_MS));
    }
  }

  /** Whether any channel is held. */
  expecting(now: number): boolean {
    return [...this.#holds.values()].some(({ until }) => until > now);
  }

  /** Whether the reply fits a request that went unanswered. */
  owes(reply: unknown, now: number): boolean {
    return [...this.#holds.values()].some(
      ({ job, until, copyOf }) =>
        until > now && !copyOf && (job.order.request.judge(reply)?.type ?? "stray") !== "stray",
    );
  }

  /** Frees the channel that waited for this copy. */
  copyCame(reply: Uint8Array): void {
    for (const [channel, { copyOf }] of this.#holds) {
      if (copyOf && sameBytes(copyOf, reply)) this.#holds.delete(channel);
    }
  }
}
