import type { MockRequest } from "@thermoctl/mock";
import { thermosaldIsx } from "@thermoctl/registers";
import { describe, expect, it } from "vitest";
import { bench, connect, READ, REPLY, rtu } from "./bench.js";

const SAVE = rtu("01 06 05 05 00 10");

async function isx(options: { firmware?: string } = {}) {
  const rig = await bench();
  const sealer = rig.line.add(thermosaldIsx, 1, { values: { heatingRamp: 250 }, ...options });
  const carriedOut: MockRequest[] = [];
  sealer.onRequest((request) => carriedOut.push(request));
  return { ...rig, sealer, carriedOut };
}

describe("a mock ISX", () => {
  it("reads, writes and runs commands, and reports each with raw values", async () => {
    const { send, carriedOut } = await isx();
    expect(await send(READ)).toBe(REPLY);
    expect(await send(rtu("01 06 01 07 00 33"))).toBe(rtu("01 06 01 07 00 33"));
    expect(await send(SAVE)).toBe(SAVE);
    expect(carriedOut).toEqual([
      { kind: "read", raw: { heatingRamp: 250 } },
      { kind: "write", raw: { maxSealTime: 51 } },
      { kind: "command", command: "save" },
    ]);
  });

  it("reads across a free slot, and sends a negative temperature as two's complement", async () => {
    const { send, sealer } = await isx();
    expect(await send(rtu("01 03 00 15 00 03"))).toBe(rtu("01 03 06 00 0A 00 00 00 3C"));
    sealer.set("temperature", -5);
    expect(await send(rtu("01 03 03 00 00 01"))).toBe(rtu("01 03 02 FF FB"));
  });

  it.each([
    ["function 16", "01 10 01 0E 00 01 02 00 64", "01 90 01"],
    ["function 04", "01 04 00 00 00 01", "01 84 01"],
    ["a block with a do-not-use address", "01 03 01 0E 00 02", "01 83 02"],
    ["an unknown address", "01 03 10 00 00 01", "01 83 02"],
    ["a read of the command register", "01 03 05 05 00 01", "01 83 02"],
    ["a write to a reading", "01 06 03 00 00 01", "01 86 02"],
    ["a write to a free slot", "01 06 00 16 00 01", "01 86 02"],
    ["a read of no registers", "01 03 00 00 00 00", "01 83 03"],
    ["a value out of range", "01 06 00 14 00 00", "01 86 03"],
    ["a setpoint above the maximum temperature", "01 06 01 0E 00 FB", "01 86 03"],
    ["an unknown enum value", "01 06 00 06 00 09", "01 86 03"],
    ["a do-not-use command", "01 06 05 05 00 50", "01 86 03"],
  ])("refuses %s", async (_, request, reply) => {
    const { send, carriedOut } = await isx();
    expect(await send(rtu(request))).toBe(rtu(reply));
    expect(carriedOut).toEqual([]);
  });

  it("ignores a bad CRC and another unit's request", async () => {
    const { send } = await isx();
    expect(await send("01 03 00 00 00 01 84 0B")).toBe("");
    expect(await send(rtu("02 03 00 00 00 01"))).toBe("");
  });

  it("obeys a broadcast in silence, like every other unit", async () => {
    const { send, sealer, line } = await isx();
    const other = line.add(thermosaldIsx, 2);
    expect(await send(rtu("00 06 01 0E 00 64"))).toBe("");
    expect([sealer.get("setpoint"), other.get("setpoint")]).toEqual([100, 100]);
  });

  it("refuses registers newer than its firmware, and reads the rest", async () => {
    const { send } = await isx({ firmware: "4.3" });
    expect(await send(rtu("01 03 02 00 00 02"))).toBe(rtu("01 03 04 00 34 00 33"));
    expect(await send(rtu("01 03 00 18 00 02"))).toBe(rtu("01 83 02"));
    expect(await send(rtu("01 06 00 1B 00 02"))).toBe(rtu("01 86 02"));
    expect(await send(rtu("01 03 00 17 00 02"))).toBe(rtu("01 03 04 00 3C 00 00"));
  });

  it("changes its baud rate at save, after answering at the old one", async () => {
    const { send, line, clock } = await isx();
    const fast = await connect(line.transport({ line: { ...thermosaldIsx.line, baudRate: 19200 } }), clock);
    await send(rtu("01 06 00 0A 00 02"));
    expect([await send(READ), await fast.send(READ)]).toEqual([REPLY, ""]);
    expect(await send(SAVE)).toBe(SAVE);
    expect([await send(READ), await fast.send(READ)]).toEqual(["", REPLY]);
  });

  it("loses unsaved values at a power cycle or a load, and is silent while off", async () => {
    const { send, sealer } = await isx();
    await send(rtu("01 06 01 0E 00 64"));
    await send(SAVE);
    await send(rtu("01 06 01 0E 00 65"));
    sealer.powerOff();
    expect(await send(READ)).toBe("");
    sealer.powerOn();
    expect(sealer.get("setpoint")).toBe(100);
    await send(rtu("01 06 01 0E 00 66"));
    await send(rtu("01 06 05 05 00 11"));
    expect(sealer.get("setpoint")).toBe(100);
  });

  it.each(["01", "01 03 00", "01 10 00 00 00 7B F6 00", "FF 00 25 2A"])(
    "is not wedged by %s",
    async (stray) => {
      const { send } = await isx();
      expect(await send(stray)).toBe("");
      expect(await send(READ)).toBe(REPLY);
    },
  );

  it("takes a request byte by byte, also after a half one and a silence", async () => {
    const { send } = await isx();
    await send("01 10 00 00 00 7B F6 00", 1000);
    let heard = "";
    for (const byte of READ.split(" ")) heard += await send(byte, 5);
    expect(heard).toBe(REPLY);
  });
});
