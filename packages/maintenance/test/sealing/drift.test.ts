import { bandDrift, driftNames } from "@thermoctl/maintenance";
import { mcshane5c7, thermosaldIsx } from "@thermoctl/registers";
import { expect, test } from "vitest";

const COLD = {
  temperature: 25,
  resistance: 0.43,
  status: "balancing",
  alarm: "none",
  calibrationResistance: 0.43,
  calibrationTemperature: 25,
};
const driftOf = (values, options) =>
  bandDrift(
    thermosaldIsx,
    Object.fromEntries(Object.entries({ ...COLD, ...values }).map(([name, value]) => [name, { value }])),
    options,
  );

test.each([
  [{}, "steady", 0],
  [{ resistance: 0.45 }, "steady", 4.7],
  [{ resistance: 0.46 }, "risen", 7],
  [{ resistance: 0.39 }, "fallen", -9.3],
  [{ resistance: 0.11, calibrationResistance: 0.1 }, "steady", 10],
  [{ resistance: 0.49, temperature: 180 }, "hot", undefined],
  [{ resistance: 0.49, status: "weld" }, "hot", undefined],
  [{ resistance: 0.39, temperature: 180, status: "weld" }, "fallen", -9.3],
  [{ calibrationResistance: 0 }, "unknown", undefined],
  [{ resistance: 0 }, "unknown", undefined],
  [{ status: "notCalibrated" }, "unknown", undefined],
  [{ status: "powerOff" }, "unknown", undefined],
])("%j is %s", (values, verdict, percent) => {
  const drift = driftOf(values);
  expect([drift.verdict, drift.percent]).toEqual([verdict, percent]);
});

test("a drift comes with its sign and resolution, and the threshold is an option", () => {
  expect(driftOf({ resistance: 0.45 }, { thresholdPercent: 3 })).toMatchObject({
    verdict: "risen",
    summary: "+4.7 % (resolution 2.3 %)",
  });
  expect(driftOf({ resistance: 0.44 }, { thresholdPercent: 0 }).verdict).toBe("steady");
  expect(() => driftOf({}, { thresholdPercent: Number.NaN })).toThrow(/threshold/);
});

test("a model without a band has no drift", () => {
  expect([driftNames(mcshane5c7), bandDrift(mcshane5c7, {}).verdict]).toEqual([[], "unknown"]);
});
