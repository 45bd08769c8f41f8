import { type LineSettings, ThermoctlError } from "@thermoctl/core";

/** Serial settings. What is left out is 8 data bits, no parity, 1 stop bit. A model's `line` fits. */
export interface LineOptions {
  readonly baudRate: number;
  readonly dataBits?: LineSettings["dataBits"] | undefined;
  readonly parity?: LineSettings["parity"] | undefined;
  readonly stopBits?: LineSettings["stopBits"] | undefined;
}

export function lineSettings(options: Partial<LineOptions>): LineSettings {
  const { baudRate, dataBits = 8, parity = "none", stopBits = 1 } = options;
  return {
    baudRate: wholeNumber("baud rate", baudRate, 50, 12_000_000),
    dataBits: oneOf("number of data bits", dataBits, [7, 8]),
    parity: oneOf("parity", parity, ["none", "even", "odd"]),
    stopBits: oneOf("number of stop bits", stopBits, [1, 2]),
  };
}

export function wholeNumber(what: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw invalid(`${complaint(what, value)}. Use a whole number from ${min} to ${max}.`);
}

export function oneOf<const T>(what: string, value: T, allowed: readonly T[]): T {
  if (allowed.includes(value)) return value;
  throw invalid(`${complaint(what, value)}. Use ${allowed.slice(0, -1).join(", ")} or ${allowed.at(-1)}.`);
}

/** A path or host: text that is safe to hand to the system and to repeat in messages. */
export function plainName(what: string, value: unknown, example: string): string {
  if (typeof value === "string" && value.trim() !== "" && value === printable(value)) return value.trim();
  throw invalid(`${complaint(what, value)}. Give one such as ${example}.`);
}

export function complaint(what: string, value: unknown): string {
  if (value === undefined || value === "") return `The ${what} is missing`;
  return `The ${what} cannot be ${typeof value === "string" ? `"${printable(value)}"` : printable(String(value))}`;
}

export function invalid(message: string): ThermoctlError {
  return new ThermoctlError("invalid-argument", message);
}

/** Keeps foreign text on one line, and out of the terminal's control. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "?");
}

export function reasonOf(error: unknown): string {
  return printable(error instanceof Error ? error.message : String(error)).replace(/^Error:? /, "");
}
