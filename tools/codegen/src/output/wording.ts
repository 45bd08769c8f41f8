// Phrases that the doc comments and the reference pages share.
import type { CodeDefinition, Hazard, Protocol, RegisterDefinition } from "@thermoctl/registers";
import { wireRange } from "../model/wire.js";

export const ACCESS = { read: "read-only", write: "write-only", "read-write": "read/write" } as const;

export const code = (value: unknown) => `\`${value}\``;

/** In the order of their numbers, which an object with names like `9600` does not keep. */
export const codesInOrder = ({ codes = {} }: RegisterDefinition): [string, CodeDefinition][] =>
  Object.entries(codes).sort(([, a], [, b]) => a.code - b.code);

/** Whether the spec narrows the range from what the wire carries. */
export function hasOwnRange(protocol: Protocol, register: RegisterDefinition): boolean {
  const [min, max] = wireRange(protocol, register);
  return register.min !== min || register.max !== max;
}

export function describeValues(register: RegisterDefinition): string {
  const names = codesInOrder(register).map(([name]) => code(name));
  switch (register.type) {
    case "number":
      return `${register.min} to ${register.max}`;
    case "switch":
      return "on or off";
    case "character":
      return "one character";
    case "enum":
      return `one of ${names.join(", ")}`;
    case "bits":
      return `any of ${names.join(", ")}`;
  }
}

export function describeHazard({ reason, except }: Hazard): string {
  return `Needs confirming${except ? `, except for ${except.map(code).join(" and ")}` : ""}. ${reason}`;
}

/** How a register depends on the rest of the unit, a sentence each. */
export function describeDependencies(register: RegisterDefinition): string[] {
  const { limit, mode, appliedBy, sinceFirmware } = register;
  return [
    limit && `At most ${code(limit)}.`,
    mode && `Only while ${code(mode.register)} is ${mode.values.map(code).join(" or ")}.`,
    appliedBy && `Takes effect at the command ${code(appliedBy)}.`,
    sinceFirmware && `From firmware ${sinceFirmware}.`,
  ].filter((sentence) => sentence !== undefined);
}
