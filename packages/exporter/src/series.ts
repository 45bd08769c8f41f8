// How a reading is named and scaled for Prometheus. These names are public: dashboards and alerts hold them.
import type { Reading } from "@thermoctl/core";
import { type ModelDefinition, models, type RegisterDefinition } from "@thermoctl/registers";

export interface Series {
  readonly name: string;
  readonly help: string;
  readonly value: number;
  readonly labels?: Readonly<Record<string, string>>;
}

const UNITS: Readonly<Record<string, readonly [suffix: string, toBase?: (value: number) => number]>> = {
  "°C": ["celsius"],
  "°F": ["celsius", (value) => (value - 32) / 1.8],
  // The unit does not say whether it works in °C or °F, and a guess would be a wrong value.
  deg: ["degrees"],
  Ω: ["ohms"],
  A: ["amperes"],
  V: ["volts"],
  VA: ["voltamperes"],
  W: ["watts"],
  "%": ["ratio", (value) => value / 100],
  s: ["seconds"],
  ms: ["seconds", (value) => value / 1000],
  min: ["seconds", (value) => value * 60],
  mm: ["meters", (value) => value / 1000],
};

const snakeCase = (text: string) =>
  text
    .replace(/(?<=[a-z\d])[A-Z]/g, "_$&")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "_")
    .replace(/^_|_$/g, "");

/** From every model, so that each PC gives a metric the same help whatever it serves. */
function helpOf({ name, label }: RegisterDefinition): string {
  const all: ModelDefinition[] = Object.values(models);
  const labels = new Set([...all.flatMap(({ registers }) => registers[name]?.label ?? []), label]);
  return `${[...labels].sort().join("; ")}.`;
}

/** One series a code: 1 where it is active, and otherwise 0. A code that the spec lacks shows by its number. */
function codesOf(register: RegisterDefinition, { value }: Reading, help: string): Series[] {
  const subject = register.name === "status" ? "state" : snakeCase(register.name);
  const active = (typeof value === "object" ? value : [value]).map(String);
  return [...new Set([...Object.keys(register.codes ?? {}), ...active])].flatMap((name): Series[] => {
    const code = register.codes?.[name];
    const series = { name: `thermoctl_${subject}`, help, value: Number(active.includes(name)) };
    if (subject !== "alarm") return [{ ...series, labels: { [subject]: name } }];
    const severity = code ? code.severity : "fault";
    return severity ? [{ ...series, labels: { alarm: name, severity } }] : [];
  });
}

export function seriesOf(register: RegisterDefinition, reading: Reading): Series[] {
  const help = helpOf(register);
  if (register.role === "secret" || register.type === "character") return [];
  if (register.codes) return codesOf(register, reading, help);
  const [suffix, toBase = (value: number) => value] = UNITS[reading.unit ?? ""] ?? [
    snakeCase(reading.unit ?? ""),
  ];
  const name = ["thermoctl", snakeCase(register.name), suffix].filter(Boolean).join("_");
  // Rounded only to be rid of binary fractions.
  return [{ name, help, value: Number(toBase(Number(reading.value)).toPrecision(12)) }];
}
