// The faults of one round. Each round draws its own mix, since one fault can hide the effects of another.
import { type Fault, faults, type Transmission } from "@thermoctl/mock";
import type { ModelDefinition } from "@thermoctl/registers";
import type { Random } from "./random.js";

export interface NamedFault {
  readonly name: string;
  readonly fault: Fault;
}

/** Two neighbours change places, which no sum can see. */
const swap =
  (probability: number): Fault =>
  (sent, { random }) => {
    if (sent.direction === "echo" || random() >= probability) return [sent];
    const bytes = sent.bytes.slice();
    const at = Math.floor(random() * (bytes.length - 1));
    bytes.subarray(at, at + 2).reverse();
    return [{ ...sent, bytes }];
  };

const onReplies =
  (probability: number, strike: (sent: Transmission, fraction: number) => Transmission[]): Fault =>
  (sent, { random }) =>
    sent.direction === "reply" && random() < probability ? strike(sent, random()) : [sent];

export function drawFaults({ timing }: ModelDefinition, random: Random): NamedFault[] {
  const rate = () => random.pick([0.01, 0.03, 0.1]);
  const gapMs = random.pick([1, 16, 50]);
  // The unit's turnaround and a split come on top, and the sum must stay within twice the timeout.
  const latestMs = 2 * timing.timeoutMs - timing.turnaroundMs - 2 * gapMs;
  const copyWithinMs = random.pick([0, 5, 50, latestMs]);
  const all: Record<string, Fault[]> = {
    echo: [faults.echo()],
    drop: [faults.drop({ probability: rate() }), faults.drop({ probability: rate(), direction: "request" })],
    delay: [onReplies(rate(), (sent, fraction) => [{ ...sent, delayMs: fraction * latestMs }])],
    duplicate: [
      onReplies(rate(), (sent, fraction) => [
        sent,
        { ...sent, delayMs: Math.min(latestMs, sent.delayMs + fraction * copyWithinMs) },
      ]),
    ],
    corrupt: [faults.corrupt({ probability: rate(), direction: "all" })],
    swap: [swap(0.01)],
    truncate: [
      onReplies(rate(), (sent, fraction) => [
        { ...sent, bytes: sent.bytes.slice(0, Math.floor(fraction * sent.bytes.length)) },
      ]),
    ],
    noise: [
      faults.noise({ probability: 3 * rate(), where: "both" }),
      faults.noise({ probability: rate(), bytes: 4, where: "both" }),
    ],
    split: [faults.split({ probability: 3 * rate(), gapMs })],
    unplug: [faults.unplug({ probability: 0.005, forMs: random.pick([20, 1000]) })],
  };
  return Object.entries(all)
    .filter(() => random.chance(0.6))
    .flatMap(([name, each]) => each.map((fault) => ({ name, fault })));
}
