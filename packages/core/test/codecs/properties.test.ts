import { FrameReader, isc, mcshane, modbusRtu, modbusTcp } from "@thermoctl/core/codecs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { framesOf, piecesOf, replay } from "./replay.js";

const RUNS = { seed: 485, numRuns: 200 };

const word = fc.nat(0xffff);
const int32 = fc.integer();
const words = (maxLength: number) => fc.array(word, { minLength: 1, maxLength, size: "max" });
const kind = <Kind extends string>(name: Kind) => fc.constant(name);

function modbusMessages(header: object, lowestUnit: number) {
  const shared = { ...header, unit: fc.integer({ min: lowestUnit, max: 247 }) };
  const write = fc.record({ ...shared, kind: kind("write"), address: word, value: word });
  const code = fc.integer({ min: 1, max: 127 });
  return {
    requests: fc.oneof(
      write,
      fc.record({ ...shared, kind: kind("read"), address: word, count: word }),
      fc.record({ ...shared, kind: kind("writeMany"), address: word, values: words(123) }),
    ),
    replies: fc.oneof(
      write,
      fc.record({ ...shared, kind: kind("read"), values: words(125) }),
      fc.record({ ...shared, kind: kind("writeMany"), address: word, count: word }),
      fc.record({ ...shared, kind: kind("exception"), function: code, exception: code }),
    ),
  };
}

const iscMessage = fc.record({
  unit: fc.oneof(fc.nat(7), kind("$")),
  message: fc.nat(99),
  item: fc.nat(99),
  fields: fc.array(fc.stringMatching(/^\d\d[\dCF]$/), { maxLength: 99 }),
});
const tcp = modbusMessages({ transaction: word }, 0);
const mcshaneRequest = fc.record({ unit: fc.nat(255), code: fc.nat(255), value: int32 });
const mcshaneReply = fc.oneof(
  fc.record({ kind: kind("value"), value: int32 }),
  fc.record({ kind: kind("rejected") }),
);

describe.each([
  ["ISC requests", isc.encodeRequest, isc.parseRequest, iscMessage, 306],
  ["ISC replies", isc.encodeReply, isc.parseReply, iscMessage, 306],
  ["McShane requests", mcshane.encodeRequest, mcshane.parseRequest, mcshaneRequest, 16],
  ["McShane replies", mcshane.encodeReply, mcshane.parseReply, mcshaneReply, 12],
  ["RTU requests", modbusRtu.encodeRequest, modbusRtu.parseRequest, modbusMessages({}, 0).requests, 256],
  ["RTU replies", modbusRtu.encodeReply, modbusRtu.parseReply, modbusMessages({}, 1).replies, 256],
  ["TCP requests", modbusTcp.encodeRequest, modbusTcp.parseRequest, tcp.requests, 260],
  ["TCP replies", modbusTcp.encodeReply, modbusTcp.parseReply, tcp.replies, 260],
])("%s", (_name, encode, parse, message, longestFrame) => {
  const frame = message.map((each) => encode(each));
  const cutShort = fc.tuple(frame, fc.nat()).map(([bytes, at]) => bytes.slice(0, at % bytes.length));
  const damaged = fc
    .tuple(frame, fc.nat(), fc.nat(255))
    .map(([bytes, at, byte]) => bytes.with(at % bytes.length, byte));
  const join = (parts: Uint8Array[]) => Uint8Array.from(Buffer.concat(parts));
  const mess = fc.array(fc.oneof(frame, cutShort, damaged, fc.uint8Array())).map(join);
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });

  function cut(bytes: Uint8Array, lengths: number[]) {
    const chunks = [];
    for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
      chunks.push(bytes.slice(at, at + lengths[chunks.length % lengths.length]));
    }
    return chunks;
  }

  test("round-trip", () => {
    fc.assert(
      fc.property(message, (each) => replay(parse, encode(each), each)),
      RUNS,
    );
  });

  test("come out in order from a clean stream, however it is cut", () => {
    fc.assert(
      fc.property(fc.array(message), sizes, (messages, lengths) => {
        const pieces = piecesOf(parse, cut(join(messages.map((each) => encode(each))), lengths));
        expect(pieces.map((piece) => piece.message)).toEqual(messages);
      }),
      RUNS,
    );
  });

  test("are the same in any chunking of a damaged stream", () => {
    const found = (chunks: Uint8Array[]) => piecesOf(parse, chunks).filter(({ type }) => type !== "noise");
    fc.assert(
      fc.property(mess, sizes, (bytes, lengths) => {
        expect(found(cut(bytes, lengths))).toEqual(found([bytes]));
      }),
      RUNS,
    );
  });

  test("survive idle-line noise on both sides", () => {
    const noise = fc.array(fc.constant(0xff), { maxLength: 4 });
    fc.assert(
      fc.property(noise, message, noise, (before, each, after) => {
        const frames = framesOf(parse, [Uint8Array.of(...before, ...encode(each), ...after)]);
        expect(frames.map((piece) => piece.message)).toEqual([each]);
      }),
      RUNS,
    );
  });

  test("never make the reader throw, hang or hold more than one frame", () => {
    const random = fc.uint8Array({ maxLength: 2000, size: "max" });
    fc.assert(
      fc.property(fc.oneof(random, mess), sizes, (bytes, lengths) => {
        const reader = new FrameReader(parse);
        let mostHeld = 0;
        for (const chunk of cut(bytes, lengths)) {
          reader.push(chunk);
          mostHeld = Math.max(mostHeld, reader.held.length);
        }
        reader.flush();
        expect(mostHeld).toBeLessThan(longestFrame);
        expect(reader.held).toHaveLength(0);
      }),
      RUNS,
    );
  });
});

test("gives up on an ISC frame that never ends", () => {
  const reader = new FrameReader(isc.parseReply);
  reader.push(Buffer.from(`%353R990${"1".repeat(1000)}`));
  expect(reader.held).toHaveLength(0);
});
