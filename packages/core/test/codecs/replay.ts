import { type Codec, FrameReader, type Parser } from "@thermoctl/core/codecs";
import { expect } from "vitest";

export const ascii = (text: string) => Uint8Array.from(Buffer.from(text, "latin1"));
export const hex = (text: string) => Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"));

/** Appends the CRC, worked out bit by bit so that it shares nothing with the codec. */
export function rtu(body: string) {
  let crc = 0xffff;
  for (const byte of hex(body)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xa001 : 0);
  }
  return `${body} ${Buffer.of(crc & 0xff, crc >>> 8)
    .toString("hex")
    .toUpperCase()
    .replace(/^../, "$& ")}`;
}

export function piecesOf<Message>(parse: Parser<Message>, chunks: Uint8Array[]) {
  const reader = new FrameReader(parse);
  return [...chunks.flatMap((chunk) => reader.push(chunk)), ...reader.flush()];
}

export const framesOf = <Message>(parse: Parser<Message>, chunks: Uint8Array[]) =>
  piecesOf(parse, chunks).filter((piece) => piece.type === "frame");

/** Feeds a frame whole, byte by byte and with trailing bytes. It must come out at its last byte. */
export function replay<Message>(parse: Parser<Message>, bytes: Uint8Array, message: Message) {
  const frame = { type: "frame", bytes, message, embedded: false };
  expect(new FrameReader(parse).push(bytes)).toEqual([frame]);

  const reader = new FrameReader(parse);
  const steps = Array.from(bytes, (byte) => reader.push(Uint8Array.of(byte)));
  expect(steps.pop()).toEqual([frame]);
  expect(steps.flat()).toEqual([]);

  for (const trailing of [[0x00], [0xff, 0x00], [...bytes.subarray(0, 3)]]) {
    expect(framesOf(parse, [Uint8Array.of(...bytes, ...trailing)])).toEqual([frame]);
  }
}

export function checkRequest<Request>(codec: Codec<Request, never>, bytes: Uint8Array, request: Request) {
  expect(codec.encodeRequest(request)).toEqual(bytes);
  replay(codec.parseRequest, bytes, request);
}

export function checkReply<Reply>(codec: Codec<never, Reply>, bytes: Uint8Array, reply: Reply) {
  expect(codec.encodeReply(reply)).toEqual(bytes);
  replay(codec.parseReply, bytes, reply);
}
