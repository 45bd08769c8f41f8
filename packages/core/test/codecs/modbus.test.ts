import { describeModbusException, modbusRtu, modbusTcp } from "@thermoctl/core/codecs";
import { describe, expect, test } from "vitest";
import { checkReply, checkRequest, framesOf, hex, rtu } from "./replay.js";

// Unit 17's frames are the usual textbook examples of the Modbus reference guide.
const REQUESTS = [
  ["01 03 00 00 00 01 84 0A", { unit: 1, kind: "read", address: 0, count: 1 }],
  ["11 03 00 6B 00 03 76 87", { unit: 17, kind: "read", address: 107, count: 3 }],
  ["11 06 00 01 00 03 9A 9B", { unit: 17, kind: "write", address: 1, value: 3 }],
  ["11 10 00 01 00 02 04 00 0A 01 02 C6 F0", { unit: 17, kind: "writeMany", address: 1, values: [10, 258] }],
  // The ISX manual's calibrate, save and status, a broadcast, and another master's read of coils.
  [rtu("01 06 05 05 00 0F"), { unit: 1, kind: "write", address: 1285, value: 15 }],
  [rtu("01 06 05 05 00 10"), { unit: 1, kind: "write", address: 1285, value: 16 }],
  [rtu("01 03 03 06 00 01"), { unit: 1, kind: "read", address: 774, count: 1 }],
  [rtu("00 06 01 0E 00 B4"), { unit: 0, kind: "write", address: 270, value: 180 }],
  ["11 01 00 13 00 25 0E 84", { unit: 17, kind: "other", function: 1, data: [0, 0x13, 0, 0x25] }],
] as const;

const REPLIES = [
  ["01 03 02 00 FA 38 07", { unit: 1, kind: "read", values: [250] }],
  ["11 03 06 AE 41 56 52 43 40 49 AD", { unit: 17, kind: "read", values: [0xae41, 0x5652, 0x4340] }],
  ["11 06 00 01 00 03 9A 9B", { unit: 17, kind: "write", address: 1, value: 3 }],
  ["11 10 00 01 00 02 12 98", { unit: 17, kind: "writeMany", address: 1, count: 2 }],
  ["01 83 02 C0 F1", { unit: 1, kind: "exception", function: 3, exception: 2 }],
  ["0A 81 02 B0 53", { unit: 10, kind: "exception", function: 1, exception: 2 }],
] as const;

describe("RTU", () => {
  test.each(REQUESTS)("encodes and parses the request %s", (frame, message) => {
    checkRequest(modbusRtu, hex(frame), message);
  });

  test.each(REPLIES)("encodes and parses the reply %s", (frame, message) => {
    checkReply(modbusRtu, hex(frame), message);
  });

  test.each(REPLIES)("finds no frame in %s with any one bit changed", (frame) => {
    const bytes = hex(frame);
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      const damaged = bytes.map((byte, i) => (i === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));
      expect(framesOf(modbusRtu.parseReply, [damaged])).toEqual([]);
    }
  });

  test.each(["00 06 01 0E 00 B4", "01 03 03 00 FA 00", "01 03 00"])("takes %s for no reply", (body) => {
    expect(framesOf(modbusRtu.parseReply, [hex(rtu(body))])).toEqual([]);
  });

  test("marks an exception that register data spells inside a damaged reply", () => {
    const frames = framesOf(modbusRtu.parseReply, [hex("01 03 06 01 83 02 C0 F1 00 00 00")]);
    expect(frames).toMatchObject([{ message: { kind: "exception" }, embedded: true }]);
  });
});

describe("TCP", () => {
  const framed = (frame: string) => {
    const body = hex(frame).slice(0, -2);
    return Uint8Array.of(0x12, 0x34, 0, 0, 0, body.length, ...body);
  };

  test("puts a transaction and a length in place of the CRC", () => {
    const read = { transaction: 1, unit: 17, kind: "read", address: 107, count: 3 } as const;
    checkRequest(modbusTcp, hex("00 01 00 00 00 06 11 03 00 6B 00 03"), read);
  });

  test.each(REQUESTS)("carries the request %s", (frame, message) => {
    checkRequest(modbusTcp, framed(frame), { ...message, transaction: 0x1234 });
  });

  test.each(REPLIES)("carries the reply %s", (frame, message) => {
    checkReply(modbusTcp, framed(frame), { ...message, transaction: 0x1234 });
  });

  test.each(["00 01 00 01 00 05 01 03 02 00 FA", "00 01 00 00 00 06 01 03 02 00 FA 00"])(
    "refuses the wrong protocol id or length in %s",
    (frame) => expect(framesOf(modbusTcp.parseReply, [hex(frame)])).toEqual([]),
  );
});

test.each([
  { kind: "write", address: 65536, value: 0 },
  { kind: "write", address: 0, value: -1 },
  { kind: "write", address: 0, value: 1.5 },
  { kind: "writeMany", address: 0, values: [] },
  { kind: "writeMany", address: 0, values: Array(124).fill(0) },
  { kind: "other", function: 5, data: [0, 0, 256, 0] },
  { kind: "other", function: 15, data: Array(260).fill(0) },
] as const)("refuses to wrap a field that does not fit (%#)", (bad) => {
  expect(() => modbusRtu.encodeRequest({ unit: 1, ...bad })).toThrow(/does not fit/);
  expect(() => modbusTcp.encodeRequest({ unit: 1, transaction: 1, ...bad })).toThrow(/does not fit/);
});

test("names exceptions", () => {
  expect(describeModbusException(2)).toBe("exception 02 (illegal data address)");
  expect(describeModbusException(0x7f)).toBe("exception 7F (unknown)");
});
