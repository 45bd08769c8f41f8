// What each protocol's frames can carry, and how a value maps onto that.
import type { Protocol, RegisterDefinition } from "@thermoctl/registers";

type Scale = RegisterDefinition["scale"];
type Range = readonly [min: number, max: number];

interface Wire {
  readonly label: string;
  readonly mostUnit: number;
  readonly mostAddress: number;
  readonly mostCommand: number;
  readonly bits: number;
  readonly unsigned: Range;
  readonly signed?: Range;
}

export const WIRES: Readonly<Record<Protocol, Wire>> = {
  // Item 99 stands for the whole table.
  isc: {
    label: "THERMOSALD ISC ASCII",
    mostUnit: 7,
    mostAddress: 98,
    mostCommand: 99,
    bits: 9,
    unsigned: [0, 999],
  },
  modbus: {
    label: "Modbus RTU",
    mostUnit: 247,
    mostAddress: 0xffff,
    mostCommand: 0xffff,
    bits: 16,
    unsigned: [0, 0xffff],
    signed: [-0x8000, 0x7fff],
  },
  mcshane: {
    label: "McShane ASCII",
    mostUnit: 0xff,
    mostAddress: 0xff,
    mostCommand: 0xff,
    bits: 32,
    unsigned: [0, 2 ** 31 - 1],
    signed: [-(2 ** 31), 2 ** 31 - 1],
  },
};

export const hex = (code: number) => `0x${code.toString(16).padStart(2, "0")}`;

/** A code as the protocol's manuals write it. */
export const codeId = (protocol: Protocol, code: number) =>
  protocol === "mcshane" ? hex(code) : String(code);

export function parseScale(notation = "x1"): Scale {
  if (notation.startsWith("x")) return { counts: Number(notation.slice(1)), per: 1 };
  if (notation.startsWith("/")) return { counts: 1, per: Number(notation.slice(1)) };
  const [counts, per] = notation.split(" per ");
  return { counts: Number(counts), per: Number(per) };
}

/** A step that is no short decimal, such as 100/511, gets just enough places to tell counts apart. */
export function precisionOf({ counts, per }: Scale): { decimals: number; rounds: boolean } {
  for (let decimals = 0; decimals <= 6; decimals++) {
    if ((per * 10 ** decimals) % counts === 0) return { decimals, rounds: false };
  }
  return { decimals: Math.max(0, Math.ceil(Math.log10(counts / per))), rounds: true };
}

/** In engineering units. */
export function wireRange(
  protocol: Protocol,
  { scale, signed }: Pick<RegisterDefinition, "scale" | "signed">,
): Range {
  const wire = WIRES[protocol];
  const [min, max] = (signed && wire.signed) || wire.unsigned;
  return [(min * scale.per) / scale.counts, (max * scale.per) / scale.counts];
}

export function isOnStep({ scale, rounds }: RegisterDefinition, value: number): boolean {
  return (
    rounds === true || (Math.round((value * scale.counts) / scale.per) * scale.per) / scale.counts === value
  );
}
