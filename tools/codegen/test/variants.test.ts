import { expect, test } from "vitest";
import { EXAMPLE, EXAMPLE_FILE, edited, problemsOf, VARIANT, VARIANT_FILE } from "./workspace.js";

const withVariant = (variant, base = EXAMPLE) =>
  problemsOf({ [EXAMPLE_FILE]: base, [VARIANT_FILE]: variant });

test("blames a variant's own mistake on the variant's line", () => {
  expect(withVariant(edited(VARIANT, { "max: 200": "max: 9000" }))).toEqual([
    `${VARIANT_FILE}:6: setpoint.max is 9000, but the wire carries 0 to 6553.5 at this scale and sign`,
  ]);
});

test("names the variant that breaks a line of its base", () => {
  expect(withVariant(edited(VARIANT, { "max: 200": "max: 20" }))).toEqual([
    `${EXAMPLE_FILE}:28: setpoint.example is 25, but must be a number from 0 to 20 (in the variant acme-tc-200)`,
  ]);
});

test("finds a reference to what a variant removed", () => {
  expect(withVariant(`${VARIANT}  runtime: { registers: { temperature: null } }\n`)).toEqual([
    `${EXAMPLE_FILE}:45: frame.name names "temperature", but there is no such register (in the variant acme-tc-200)`,
  ]);
});

test("finds a variant's register at an inherited address", () => {
  expect(withVariant(`${VARIANT}      fan: { address: 0, label: Fan }\n`)).toEqual([
    `${VARIANT_FILE}:8: fan.address uses address 0, and so does temperature; each needs its own`,
  ]);
});

test("reports a mistake in the base once, not again for each variant", () => {
  expect(withVariant(VARIANT, edited(EXAMPLE, { "min: 0,": "min: -1," }))).toEqual([
    `${EXAMPLE_FILE}:28: setpoint.min is -1, but the wire carries 0 to 6553.5 at this scale and sign`,
  ]);
});

test("refuses to remove what the base lacks", () => {
  expect(withVariant(edited(VARIANT, { outputEnabled: "output" }))).toEqual([
    `${VARIANT_FILE}:7: null removes an entry, but ${EXAMPLE_FILE} has no "output" here`,
  ]);
});

test("lists the models when the base does not exist", () => {
  expect(withVariant("label: X\nextends: acme-1\n")).toEqual([
    `${VARIANT_FILE}:2: extends "acme-1", which has no spec; the models are acme-tc-100`,
  ]);
});

test("reports both ends of a circle", () => {
  expect(withVariant(VARIANT, "extends: acme-tc-200\n")).toEqual([
    `${EXAMPLE_FILE}:1: extends "acme-tc-200", which leads back to this spec`,
    `${VARIANT_FILE}:1: extends "acme-tc-100", which leads back to this spec`,
  ]);
});
