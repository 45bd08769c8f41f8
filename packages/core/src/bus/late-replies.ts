import { sameBytes, toText } from "../codecs/bytes.js";
import { type Job, PIECE_GAP_MS } from "./job.js";

/** How long a line that has repeated a reply is expected to do so again. */
const WARY_MS = 600_000;
/** However slowly a late reply trickles in, a channel is freed this long after its time. */
const LONGEST_OVERRUN_MS = 5000;
const MOST_REMEMBERED = 512;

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
  /** The last answer to each request, to recognise a second copy by. */
  readonly #answers = new Map<string, { bytes: Uint8Array; until: number }>();
  #waryUntil = Number.NEGATIVE_INFINITY;

  freeAt(job: Job): number {
    const hold = this.#holds.get(job.order.request.channel);
    return !hold || (hold.job === job && !job.order.once) ? Number.NEGATIVE_INFINITY : hold.until;
  }

  hold(job: Job, until: number, now: number, copyOf?: Uint8Array): void {
    for (const [channel, hold] of this.#holds) if (hold.until <= now) this.#holds.delete(channel);
    const end = Math.max(until, now + (copyOf ? 0 : Math.min(PIECE_GAP_MS, job.order.target.timeoutMs)));
    this.#holds.set(job.order.request.channel, { job, until: end, latest: end + LONGEST_OVERRUN_MS, copyOf });
  }

  answered(job: Job, bytes: Uint8Array, until: number, now: number): void {
    if (job.attempts > 1) this.hold(job, until, now);
    else if (now < this.#waryUntil) this.hold(job, until, now, bytes);
    if (this.#answers.size >= MOST_REMEMBERED) {
      for (const key of [...this.#answers.keys()].slice(0, MOST_REMEMBERED / 2)) this.#answers.delete(key);
    }
    this.#answers.set(toText(job.order.request.bytes), { bytes, until });
  }

  /** A frame is arriving that nobody waits for, and more may be queued behind it. */
  stillArriving(now: number): void {
    for (const hold of this.#holds.values()) {
      if (hold.until > now) hold.until = Math.min(hold.latest, Math.max(hold.until, now + PIECE_GAP_MS));
    }
  }

  /** The jobs whose replies may still come. */
  expected(now: number): Job[] {
    return [...this.#holds.values()].filter(({ until }) => until > now).map(({ job }) => job);
  }

  /** Whether the reply is news for this request, yet identical to a recent answer to another. */
  mayBeCopy(request: Uint8Array, reply: Uint8Array, now: number): boolean {
    const own = this.#answers.get(toText(request));
    return !(own && sameBytes(own.bytes, reply)) && this.#isRecentAnswer(reply, now);
  }

  /** Takes note of a reply that no open request wanted, and says whether it repeats an earlier one. */
  noticeCopy(reply: Uint8Array, now: number): boolean {
    if (!this.#isRecentAnswer(reply, now)) return false;
    for (const [channel, hold] of this.#holds) {
      if (hold.until <= now) continue;
      // After a retry a second answer is no sign of a line that repeats.
      if (!hold.copyOf && hold.job.attempts > 1) return true;
      if (hold.copyOf && sameBytes(hold.copyOf, reply)) this.#holds.delete(channel);
    }
    this.#waryUntil = now + WARY_MS;
    return true;
  }

  #isRecentAnswer(reply: Uint8Array, now: number): boolean {
    for (const { bytes, until } of this.#answers.values()) {
      if (until > now && sameBytes(bytes, reply)) return true;
    }
    return false;
  }
}
