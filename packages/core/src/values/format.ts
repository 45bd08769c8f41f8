import type { RegisterDefinition } from "@thermoctl/registers";
import type { Value } from "../codecs/scale.js";

/** A value as people read it: `0.43 Ω`, `weld`, `on`, `high, overCurrent`. */
export function formatValue(register: RegisterDefinition, value: Value, unit = register.unit): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  if (typeof value === "string") return value;
  if (typeof value === "object") {
    return value.map((bit) => (typeof bit === "number" ? `bit ${bit}` : bit)).join(", ") || "none";
  }
  if (register.type !== "number") return String(value);
  const number = value.toFixed(register.decimals);
  return unit ? `${number} ${unit}` : number;
}

/** What may be written: `0 to 999 °C`, `on or off`, `celsius (0), fahrenheit (1)`. */
export function formatRange(register: RegisterDefinition): string {
  if (register.type === "switch") return "on or off";
  if (register.type === "character") return "one character";
  if (register.type === "number") {
    return `${formatValue(register, register.min, "")} to ${formatValue(register, register.max)}`;
  }
  return Object.entries(register.codes ?? {})
    .sort(([, a], [, b]) => a.code - b.code)
    .map(([name, { code }]) => `${name} (${register.type === "bits" ? "bit " : ""}${code})`)
    .join(", ");
}
