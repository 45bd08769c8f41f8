import type { Job } from "./job.js";

/** Calls that may wait at once: for the line's reads, and for each unit's writes. */
export const MOST_WAITING = 1024;

/** Decides who goes next. Writes go before reads, and reads get one turn between any two writes. */
export class Queue {
  #urgent: Job[] = [];
  #reads: Job[] = [];
  #reservations = 0;
  #readsTurn = false;

  get full(): boolean {
    return this.#reads.length >= MOST_WAITING;
  }

  add(job: Job): void {
    const lane = job.order.urgent ? this.#urgent : this.#reads;
    if (job.attempts > 0 || job.suspect) lane.unshift(job);
    else lane.push(job);
  }

  remove(job: Job): void {
    const lane = job.order.urgent ? this.#urgent : this.#reads;
    const index = lane.indexOf(job);
    if (index >= 0) lane.splice(index, 1);
    if (!job.order.urgent) this.#readsTurn = false;
  }

  /** Keeps reads from slipping in between the exchanges of one write. */
  reserve(): void {
    this.#reservations++;
  }

  release(): void {
    this.#reservations--;
    this.#readsTurn = this.#reads.length > 0;
  }

  /** The first job that may go now, or else the one that may go soonest. */
  next(now: number, freeAt: (job: Job) => number): { job: Job; at: number } | undefined {
    const writing = this.#urgent.length > 0 || this.#reservations > 0;
    if (!writing) return soonest(this.#reads, now, freeAt);
    const read = this.#readsTurn ? soonest(this.#reads, now, freeAt) : undefined;
    return read && read.at <= now ? read : soonest(this.#urgent, now, freeAt);
  }

  /** Takes out the jobs that match. The caller settles each: none is ever dropped. */
  drain(matches: (job: Job) => boolean = () => true): Job[] {
    const taken = [...this.#urgent, ...this.#reads].filter(matches);
    this.#urgent = this.#urgent.filter((job) => !matches(job));
    this.#reads = this.#reads.filter((job) => !matches(job));
    return taken;
  }
}

function soonest(lane: readonly Job[], now: number, freeAt: (job: Job) => number) {
  let best: { job: Job; at: number } | undefined;
  for (const job of lane) {
    const at = freeAt(job);
    if (at <= now) return { job, at };
    if (!best || at < best.at) best = { job, at };
  }
  return best;
}
