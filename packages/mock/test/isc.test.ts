import { thermosaldIsc } from "@thermoctl/registers";
import { describe, expect, it } from "vitest";
import { bench } from "./bench.js";

async function isc() {
  const rig = await bench();
  return { ...rig, sealer: rig.line.add(thermosaldIsc, 3) };
}

describe("a mock ISC", () => {
  it("reads a whole table or one item, with or without padding", async () => {
    const { say } = await isc();
    expect(await say("%353Q990\n")).toBe("%353R990000025000240043010025\n");
    expect(await say("%352Q150\n")).toBe("%352R150180\n");
    expect(await say("%352Q15 000\n")).toBe("%352R150180\n");
  });

  it("echoes a write, and spells the panel's unit as text", async () => {
    const { say, sealer } = await isc();
    expect(await say("%312Q150165\n")).toBe("%312R150165\n");
    expect(sealer.get("setpoint")).toBe(165);
    expect(await say("%351Q050\n")).toBe("%351R05000C\n");
    expect(await say("%311Q05000F\n")).toBe("%311R05000F\n");
    expect(sealer.get("panelUnit")).toBe("fahrenheit");
  });

  it("keeps the unnamed items of a whole-table write", async () => {
    const { say } = await isc();
    const table = "001002003004005100007008009010011240004025090170";
    expect(await say(`%312Q990${table}\n`)).toBe(`%312R990${table}\n`);
    expect(await say("%352Q990\n")).toBe(`%352R990${table}\n`);
  });

  it("echoes a write to a read-only item without taking it", async () => {
    const { say } = await isc();
    expect(await say("%318Q140099\n")).toBe("%318R140099\n");
    expect(await say("%358Q140\n")).toBe("%358R140043\n");
  });

  it.each([
    ["another unit's request", "%453Q990\n"],
    ["an unknown message", "%313Q000\n"],
    ["an item beyond the table", "%353Q070\n"],
    ["a table of the wrong length", "%312Q990001002\n"],
    ["a letter in a number", "%312Q15018C\n"],
    ["a read for every unit", "%$53Q990\n"],
    ["an address out of range", "%$10Q000008\n"],
    ["half a request", "%312Q150"],
  ])("ignores %s", async (_, request) => {
    const { say } = await isc();
    expect(await say(request)).toBe("");
    expect(await say("%352Q150\n")).toBe("%352R150180\n");
  });

  it("gives the set-address message to every powered unit", async () => {
    const { say, sealer, line } = await isc();
    const [powered, off] = [line.add(thermosaldIsc, 1), line.add(thermosaldIsc, 2)];
    off.powerOff();
    await say("%$10Q000005\n");
    expect([sealer.address, powered.address, off.address]).toEqual([5, 5, 2]);
  });

  it("comes back from a master reset by way of a new address and alarms 35 and 36", async () => {
    const { say, sealer } = await isc();
    await say("%312Q150165\n");
    expect(await say("%399Q000\n", 5000)).toBe("%399R000\n");
    sealer.powerCycle();
    expect(await say("%353Q020\n")).toBe("");
    expect(await say("%$10Q000006\n")).toBe("%$10R000006\n");
    expect(await say("%653Q020\n")).toBe("%653R020035\n");
    expect(await say("%652Q150\n")).toBe("%652R150180\n");
    await say("%615Q000\n");
    expect(await say("%653Q020\n", 5000)).toBe("%653R020036\n");
    expect(await say("%653Q020\n")).toBe("%653R020000\n");
  });

  it("takes a new reference resistance at each calibration", async () => {
    const { say, sealer } = await isc();
    sealer.wearBand(0.1);
    expect(sealer.get("calibrationResistance")).toBe(0.43);
    await say("%315Q000\n", 5000);
    expect(sealer.get("calibrationResistance")).toBe(0.47);
  });
});
