import { wireTimeMs } from "@thermoctl/core";
import type { ModelDefinition } from "@thermoctl/registers";
import type { Find } from "./options.js";
import { holds, type Setup } from "./plan.js";
import type { ProbeLine } from "./probe-line.js";

export type Sighting = Pick<Find, "address" | "model" | "candidates" | "firmware">;

/** One protocol's way of finding units. It remembers them across baud rates, and yields each once. */
export type Search = (visit: Visit, address: number, patient: boolean) => AsyncIterable<Sighting>;

/** How often a read is tried once something has answered. */
export const TRIES = 4;

/** What a first look allows beyond a unit's turnaround: a USB adapter's latency, or a network's. */
const SLACK_MS = 70;
const GATEWAY_SLACK_MS = 150;
/** A Modbus gateway takes one request at a time, and says when it has given up on it. */
const MODBUS_GATEWAY_MS = 1200;

/** A setup on an open line. */
export class Visit {
  constructor(
    readonly line: ProbeLine,
    readonly setup: Setup,
    readonly timeoutMs: number | undefined,
  ) {}

  covers(address: number): boolean {
    return this.setup.likely.includes(address) || this.setup.others.includes(address);
  }

  modelsAt(address: number): ModelDefinition[] {
    return this.setup.models.filter((model) => holds(model, address));
  }

  /** For an exchange of so many bytes, both ways. */
  timing(bytes: number, patient: boolean): { gapMs: number; waitMs: number } {
    const { gateway } = this.line.transport;
    const byteMs = wireTimeMs(this.setup.line, 1);
    const most = (of: (timing: ModelDefinition["timing"]) => number) =>
      Math.max(...this.setup.models.map(({ timing }) => of(timing)));
    const slackMs = gateway ? GATEWAY_SLACK_MS : SLACK_MS;
    const serialMs = most((timing) => (patient ? timing.timeoutMs : timing.turnaroundMs + slackMs));
    return {
      gapMs: most(({ gapMs, gapCharacters }) => Math.max(gapMs, gapCharacters * byteMs)),
      waitMs: bytes * byteMs + (this.timeoutMs ?? (gateway === "modbus-tcp" ? MODBUS_GATEWAY_MS : serialMs)),
    };
  }
}

export async function firstAnswer<Answer>(ask: () => Promise<Answer | undefined>, tries = TRIES) {
  for (let tried = 0; tried < tries; tried++) {
    const answer = await ask();
    if (answer !== undefined) return answer;
  }
  return undefined;
}
