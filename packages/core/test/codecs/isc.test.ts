import { isc } from "@thermoctl/core/codecs";
import { expect, test } from "vitest";
import { ascii, checkReply, checkRequest, framesOf, replay } from "./replay.js";

test.each([
  ["%353Q990\n", 3, 53, 99, []],
  ["%$10Q000003\n", "$", 10, 0, ["003"]],
  ["%012Q150180\n", 0, 12, 15, ["180"]],
  ["%711Q05000F\n", 7, 11, 5, ["00F"]],
  ["%315Q000\n", 3, 15, 0, []],
  ["%353Q990000152000085043036031\n", 3, 53, 99, ["000", "152", "000", "085", "043", "036", "031"]],
] as const)("encodes and parses %j, and the same with R", (text, unit, message, item, fields) => {
  checkRequest(isc, ascii(text), { unit, message, item, fields });
  checkReply(isc, ascii(text.replace("Q", "R")), { unit, message, item, fields });
});

test.each([" ", "x", "%", "~"])("accepts %j as the unused byte", (unused) => {
  replay(isc.parseReply, ascii(`%312R15${unused}180\n`), { unit: 3, message: 12, item: 15, fields: ["180"] });
});

test.each(["%312R15018\n", "%312R1501800\n", "%812R150180\n", "%312Q150180\n", "%312R1501 0\n", "%312R15\n"])(
  "takes %j for no reply",
  (text) => expect(framesOf(isc.parseReply, [ascii(text)])).toEqual([]),
);

test("finds a frame behind one that was cut short", () => {
  const frames = framesOf(isc.parseReply, [ascii("%353R990000152%312R150180\n")]);
  expect(frames.map(({ bytes }) => bytes)).toEqual([ascii("%312R150180\n")]);
});

test.each([{ unit: 8 }, { message: 100 }, { item: -1 }, { fields: ["1000"] }, { fields: ["1\n\x1b"] }])(
  "refuses to encode %j, in one clean line",
  (bad) => {
    const encode = () => isc.encodeRequest({ unit: 3, message: 12, item: 15, fields: [], ...bad });
    expect(encode).toThrow(/^[ -~]+ Use [ -~]+$/);
  },
);
