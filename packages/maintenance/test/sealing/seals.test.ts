import { SealTracker, watchSeals } from "@thermoctl/maintenance";
import { faults } from "@thermoctl/mock";
import { thermosaldIsc, thermosaldIsx } from "@thermoctl/registers";
import { expect, test } from "vitest";
import { bench } from "./bench.js";

const WINDOW = { minCelsius: 175, maxCelsius: 190 };
const GOOD = "i25 w60 w120 w171 w180 w180 i160";

/** One word every 100 ms: idle, weld or alarm with a temperature, `x` for a failure, `.` for no sample. */
function track(script, options = WINDOW) {
  const tracker = new SealTracker(thermosaldIsx, options);
  const seals = script.split(" ").map((word, index) => {
    const status = { i: "balancing", w: "weld", a: "alarm" }[word[0]];
    const readings = status && { temperature: { value: Number(word.slice(1)) }, status: { value: status } };
    return word === "." ? undefined : tracker.add({ time: new Date(index * 100), readings }, 180);
  });
  return [...seals, tracker.finish()].filter(Boolean);
}

test("a seal gives its start, rise, peak, duration and samples", () => {
  expect(track(GOOD)).toEqual([
    {
      number: 1,
      time: new Date(100),
      setpointCelsius: 180,
      startCelsius: 25,
      riseMs: 250,
      peakCelsius: 180,
      durationMs: 500,
      samples: 5,
      result: "pass",
      reason: null,
    },
  ]);
});

test.each([
  ["i25 w60 w90 w120 w150 w174 i160", "fail", "peak below 175 °C"],
  ["i25 w60 w120 w171 w191 w180 i160", "fail", "peak above 190 °C"],
  ["i25 w60 w120 w171 w180 w189 i195", "fail", "peak above 190 °C"],
  ["i25 w200 x i160", "fail", "peak above 190 °C"],
  ["i25 w60 w120 w171 w180 w180 a160", "fail", "ended by an alarm"],
  ["i25 w180 w180 i160", "unknown", "fewer than 5 samples"],
  ["i25 w60 w120 x w171 w180 w180 i160", "unknown", "gap in polling"],
  ["i25 w60 w120 . . w171 w180 w180 i160", "unknown", "gap in polling"],
  ["i25 x w60 w120 w171 w180 w180 i160", "unknown", "gap in polling"],
  ["i25 w60 w120 w171 w180 w180 x i160", "unknown", "gap in polling"],
  ["w60 w120 w171 w180 w180 i160", "unknown", "under way when polling began"],
  ["i25 w60 w120 w171 w180 w180", "unknown", "under way when polling stopped"],
])("%s is %s: %s", (script, result, reason) => {
  expect(track(script)).toMatchObject([{ result, reason }]);
});

test("no seal passes without a window, and a gap between seals spoils neither", () => {
  expect(track(GOOD, {})).toMatchObject([{ result: "unknown", reason: "no window given" }]);
  expect(track(`${GOOD} x x ${GOOD}`).map(({ result }) => result)).toEqual(["pass", "pass"]);
});

test("a model without a status, and a window upside down, are refused", () => {
  expect(() => new SealTracker(thermosaldIsc)).toThrow(/has no status/);
  expect(() => new SealTracker(thermosaldIsx, { minCelsius: 190, maxCelsius: 175 })).toThrow(/Swap/);
});

test("polling measures the mock's seals, follows the setpoint, and marks a lost reply", async () => {
  const { clock, line, controller, device, changes } = await bench(thermosaldIsx, { cycle: true });
  const stop = new AbortController();
  const seals = watchSeals(device, { ...WINDOW, signal: stop.signal });
  const next = async () => (await clock.run(seals.next())).value;
  const first = await next();
  expect(first).toMatchObject({ result: "pass", startCelsius: 25, peakCelsius: 180 });
  // The mock welds for 800 ms, and climbs 146 °C at 0.4 °C/ms.
  expect(Math.abs(first.durationMs - 800)).toBeLessThan(70);
  expect(Math.abs(first.riseMs - 365)).toBeLessThan(100);
  controller.set("setpoint", 150);
  expect(await next()).toMatchObject({ result: "fail", setpointCelsius: 150, peakCelsius: 150 });
  clock.after(2300, () => line.addFault(faults.drop({ times: 1 })));
  expect(await next()).toMatchObject({ result: "unknown", reason: "gap in polling" });
  stop.abort();
  expect([await next(), changes]).toEqual([undefined, []]);
});
