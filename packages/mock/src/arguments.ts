import { printable, ThermoctlError } from "@thermoctl/core";

const LONGEST_QUOTE = 100;

export const invalid = (message: string) => new ThermoctlError("invalid-argument", message);

/** Quotes a user's text so that it stays on one line and holds no control sequence. */
export const quote = (text: unknown) => `"${printable(String(text).slice(0, LONGEST_QUOTE))}"`;

function within(name: string, value: number, min: number, max: number, kind: string, isKind: boolean) {
  if (isKind && value >= min && value <= max) return value;
  const range = max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;
  throw invalid(`${name} cannot be ${quote(value)}. Use ${kind} ${range}.`);
}

export const checkNumber = (name: string, value: number, min = 0, max = Infinity) =>
  within(name, value, min, max, "a number", Number.isFinite(value));

export const checkInteger = (name: string, value: number, min = 0, max = Infinity) =>
  within(name, value, min, max, "a whole number", Number.isInteger(value));

export function checkChoice<Choice extends string>(
  name: string,
  value: string,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((each) => each === value);
  if (choice !== undefined) return choice;
  throw invalid(`${name} cannot be ${quote(value)}. Use one of: ${choices.join(", ")}.`);
}
