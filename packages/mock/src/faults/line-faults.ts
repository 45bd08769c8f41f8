import { checkChoice, checkInteger, checkNumber } from "../arguments.js";
import type { Direction, Fault, FaultContext, Transmission } from "./fault.js";

/** When a fault strikes. By default: every time. */
export interface FaultOptions {
  /** The chance for each frame, from 0 to 1. Default 1. */
  readonly probability?: number | undefined;
  /** It strikes this many times, and then no more. */
  readonly times?: number | undefined;
  /** Only frames to and from this address. */
  readonly unit?: number | undefined;
}

type Options<Own> = FaultOptions & { readonly [Key in keyof Own]?: Own[Key] | undefined };

interface Directed {
  /** What it acts on. Default `reply`. */
  direction: Direction | "all";
}

export const DIRECTIONS = ["reply", "request", "echo", "all"] as const;
export const NOISE_PLACES = ["before", "after", "both"] as const;
const MOST_NOISE_BYTES = 65_536;

const below = (limit: number, context: FaultContext) => Math.floor(context.random() * limit);

/** Counts by context, so that one fault can serve several lines. */
function chance({ probability = 1, times }: FaultOptions): (context: FaultContext) => boolean {
  checkNumber("probability", probability, 0, 1);
  const most = times === undefined ? Infinity : checkInteger("times", times);
  const strikes = new WeakMap<FaultContext, number>();
  return (context) => {
    const count = strikes.get(context) ?? 0;
    if (count >= most || context.random() >= probability) return false;
    strikes.set(context, count + 1);
    return true;
  };
}

function sometimes(options: Options<Directed>, usual: readonly Direction[], strike: Fault): Fault {
  const { unit, direction } = options;
  if (unit !== undefined) checkInteger("unit", unit, 0, 255);
  const directions: readonly string[] = direction ? [checkChoice("direction", direction, DIRECTIONS)] : usual;
  const strikes = chance(options);
  const concerns = (sent: Transmission) =>
    (direction === "all" || directions.includes(sent.direction)) &&
    (unit === undefined || unit === sent.unit);
  return (sent, context) => (concerns(sent) && strikes(context) ? strike(sent, context) : [sent]);
}

/** The adapter hears its own request, before any reply and also when none comes. */
function echo(options: FaultOptions = {}): Fault {
  const fault = sometimes(options, ["request"], (sent) => [{ ...sent, direction: "echo" }, sent]);
  return Object.assign(fault, { first: true });
}

/** Stray bytes next to a frame. */
function noise(
  options: Options<
    Directed & {
      /** These bytes, or this many random ones. Default: one to three of 00 and FF, as an idle line gives. */
      bytes: number | ArrayLike<number>;
      /** Default `before`. */
      where: (typeof NOISE_PLACES)[number];
    }
  > = {},
): Fault {
  const { bytes } = options;
  const where = checkChoice("where", options.where ?? "before", NOISE_PLACES);
  if (typeof bytes === "number") checkInteger("bytes", bytes, 1, MOST_NOISE_BYTES);
  const given =
    typeof bytes === "object" && Array.from(bytes, (byte) => checkInteger("A noise byte", byte, 0, 255));
  const stray = (context: FaultContext) => {
    if (typeof bytes === "number") return Array.from({ length: bytes }, () => below(256, context));
    return given || Array.from({ length: 1 + below(3, context) }, () => 0xff * below(2, context));
  };
  return sometimes(options, ["reply"], (sent, context) => {
    const before = where === "after" ? [] : stray(context);
    const after = where === "before" ? [] : stray(context);
    return [{ ...sent, bytes: Uint8Array.from([...before, ...sent.bytes, ...after]) }];
  });
}

/** A frame arrives in pieces, as through a USB adapter. By default it acts on replies and echoes. */
function split(
  options: Options<
    Directed & {
      /** Bytes in each piece. Default: two pieces, cut anywhere. */
      size: number;
      /** Default 16. */
      gapMs: number;
    }
  > = {},
): Fault {
  const size = options.size === undefined ? undefined : checkInteger("size", options.size, 1);
  const gapMs = checkNumber("gapMs", options.gapMs ?? 16);
  return sometimes(options, ["reply", "echo"], (sent, context) => {
    const { length } = sent.bytes;
    const offsets = size
      ? Array.from({ length: Math.ceil(length / size) - 1 }, (_, i) => (i + 1) * size)
      : [1 + below(length - 1, context)];
    return [{ ...sent, split: { offsets, gapMs } }];
  });
}

/** A frame is lost. A request whose reply is lost has still been carried out. */
function drop(options: Options<Directed> = {}): Fault {
  return sometimes(options, ["reply"], () => []);
}

/** A frame comes `ms` late (default 50), and may be overtaken. */
function delay(options: Options<Directed & { ms: number }> = {}): Fault {
  const ms = checkNumber("ms", options.ms ?? 50);
  return sometimes(options, ["reply"], (sent) => [{ ...sent, delayMs: sent.delayMs + ms }]);
}

/** One byte of a frame changes. */
function corrupt(
  options: Options<
    Directed & {
      /** Which byte; negative counts from the end. Default: any. */
      offset: number;
      /** The bits that flip. Default: at random, a single bit or several. */
      mask: number;
    }
  > = {},
): Fault {
  const { offset, mask } = options;
  if (offset !== undefined) checkInteger("offset", offset, -MOST_NOISE_BYTES, MOST_NOISE_BYTES);
  if (mask !== undefined) checkInteger("mask", mask, 1, 255);
  return sometimes(options, ["reply"], (sent, context) => {
    const chosen = offset ?? below(sent.bytes.length, context);
    const at = chosen < 0 ? sent.bytes.length + chosen : chosen;
    const flipped = mask ?? (context.random() < 0.5 ? 1 << below(8, context) : 1 + below(255, context));
    return [{ ...sent, bytes: sent.bytes.map((byte, i) => (i === at ? byte ^ flipped : byte)) }];
  });
}

/** A frame comes twice, the copy `afterMs` later (default 0). */
function duplicate(options: Options<Directed & { afterMs: number }> = {}): Fault {
  const afterMs = checkNumber("afterMs", options.afterMs ?? 0);
  return sometimes(options, ["reply"], (sent) => [sent, { ...sent, delayMs: sent.delayMs + afterMs }]);
}

/**
 * The adapter is pulled out and put back. That goes by time; or, given a `probability` or a `unit`, it
 * happens in mid-exchange, in place of a reply.
 */
function unplug(
  options: Options<{
    /** From when the fault is added. Default 2000; in mid-exchange, 0. */
    afterMs: number;
    /** Default 1000. */
    forMs: number;
    /** It happens again this long after each time that it is put back. Default: never. */
    everyMs: number;
  }> = {},
): Fault {
  const midExchange = options.probability !== undefined || options.unit !== undefined;
  const afterMs = checkNumber("afterMs", options.afterMs ?? (midExchange ? 0 : 2000));
  const forMs = checkNumber("forMs", options.forMs ?? 1000);
  const everyMs = options.everyMs === undefined ? undefined : checkNumber("everyMs", options.everyMs, 1);
  const pull = (context: FaultContext) => {
    context.unplug();
    context.after(forMs, context.plug);
    return [];
  };
  if (midExchange) {
    const armed = new WeakSet<FaultContext>();
    const strike = sometimes(options, ["reply"], (_, context) => pull(context));
    const fault: Fault = (sent, context) => (armed.has(context) ? strike(sent, context) : [sent]);
    return Object.assign(fault, {
      start: (context: FaultContext) => context.after(afterMs, () => armed.add(context)),
    });
  }
  const strikes = chance(options);
  const schedule = (context: FaultContext, delayMs: number) =>
    context.after(delayMs, () => {
      if (!strikes(context)) return;
      pull(context);
      if (everyMs !== undefined) schedule(context, forMs + everyMs);
    });
  return Object.assign((sent: Transmission) => [sent], {
    start: (context: FaultContext) => schedule(context, afterMs),
  });
}

/** What real lines do to bytes. Add any number of them with `MockLine.addFault`. */
export const faults = { echo, noise, split, drop, delay, corrupt, duplicate, unplug };
