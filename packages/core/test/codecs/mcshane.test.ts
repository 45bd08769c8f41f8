import { mcshane } from "@thermoctl/core/codecs";
import { expect, test } from "vitest";
import { ascii, checkReply, checkRequest, framesOf, piecesOf, replay } from "./replay.js";

test.each([
  // McShane's protocol page, in its order.
  ["*011c000003e8b5", 1, 0x1c, 1000, "*000003e8c0^", 1000],
  ["*011c000000fadc", 1, 0x1c, 250, "*000000fae7^", 250],
  ["*01030000000044", 1, 0x03, 0, "*000000fae7^", 250],
  ["*01010000000042", 1, 0x01, 0, "*000003e8c0^", 1000],
  ["*632a000000017d", 99, 0x2a, 1, "*0000000181^", 1],
  ["*012d0000000178", 1, 0x2d, 1, "*0000000181^", 1],
  ["*012d0000000077", 1, 0x2d, 0, "*0000000080^", 0],
  ["*011c0000012cab", 1, 0x1c, 300, "*0000012cb6^", 300],
  ["*011d000000327b", 1, 0x1d, 50, "*0000003285^", 50],
  ["*011e000000327c", 1, 0x1e, 50, "*0000003285^", 50],
  ["*011f0000000aa9", 1, 0x1f, 10, "*0000000ab1^", 10],
  ["*0126000000024b", 1, 0x26, 2, "*0000000282^", 2],
  ["*010c000000647e", 1, 0x0c, 100, "*000000648a^", 100],
  ["*01250000001e7e", 1, 0x25, 30, "*0000001eb6^", 30],
  ["*01300000000044", 1, 0x30, 0, "*0000000080^", 0],
  ["*01300000000145", 1, 0x30, 1, "*0000000181^", 1],
  ["*012b0000000176", 1, 0x2b, 1, "*0000000181^", 1],
  ["*012c0000000076", 1, 0x2c, 0, "*0000000080^", 0],
  ["*012c0000000177", 1, 0x2c, 1, "*0000000181^", 1],
  ["*0128000000024d", 1, 0x28, 2, "*0000000282^", 2],
  ["*01320000000046", 1, 0x32, 0, "*0000000080^", 0],
  ["*01320000000147", 1, 0x32, 1, "*0000000181^", 1],
  ["*012f0000000079", 1, 0x2f, 0, "*0000000080^", 0],
  ["*012f000000017a", 1, 0x2f, 1, "*0000000181^", 1],
  // The TC-36-25 manuals.
  ["*621cffffff6af7", 0x62, 0x1c, -150, "*ffffff6afb^", -150],
  ["*62010000000049", 0x62, 0x01, 0, "*000000fae7^", 250],
  ["*6205000000004d", 0x62, 0x05, 0, "*0000000989^", 9],
  ["*001cffffff6aef", 0, 0x1c, -150, "*ffffff6afb^", -150],
  ["*0029000000004b", 0, 0x29, 0, "*0000000080^", 0],
])("encodes and parses the manual's %s and its reply", (request, unit, code, value, reply, answer) => {
  checkRequest(mcshane, ascii(`${request}\r`), { unit, code, value });
  checkReply(mcshane, ascii(reply), { kind: "value", value: answer });
});

test("reads the manual's ffffe360 as -7328", () => {
  checkReply(mcshane, ascii("*ffffe36096^"), { kind: "value", value: -7328 });
});

test("knows the reply to a damaged request", () => {
  checkReply(mcshane, ascii("*XXXXXXXXc0^"), { kind: "rejected" });
});

test("accepts a read without a value", () => {
  replay(mcshane.parseRequest, ascii("*0101c2\r"), { unit: 1, code: 1, value: 0 });
});

test("reports a wrong checksum as damage", () => {
  expect(piecesOf(mcshane.parseReply, [ascii("*000003e9c0^")])).toMatchObject([{ type: "damaged" }]);
});

test.each(["*000003E8a0^", "*00003e890^", "*0000003e8f0^", "*000003e8c0\r", "*0000XXXX20^"])(
  "takes %j for no reply",
  (text) => expect(framesOf(mcshane.parseReply, [ascii(text)])).toEqual([]),
);

test.each([{ unit: 256 }, { code: -1 }, { value: 2 ** 31 }, { value: 0.5 }, { value: Number.NaN }])(
  "refuses to wrap %o into another number",
  (bad) => expect(() => mcshane.encodeRequest({ unit: 1, code: 1, value: 0, ...bad })).toThrow(/not fit/),
);
