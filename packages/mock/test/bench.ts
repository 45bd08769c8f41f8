import type { Transport } from "@thermoctl/core";
import { ManualClock, MockLine, type MockLineOptions } from "@thermoctl/mock";

export const hex = (bytes: Iterable<number>) =>
  Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");

export const fromHex = (text: string) =>
  Uint8Array.from(text.split(" "), (byte) => Number.parseInt(byte, 16));

/** Appends the CRC, worked out bit by bit so that it shares nothing with the codec. */
export function rtu(body: string): string {
  let crc = 0xffff;
  for (const byte of fromHex(body)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xa001 : 0);
  }
  return `${body} ${hex([crc & 0xff, crc >>> 8])}`;
}

/** Unit 1's register 0, and its answer when that holds 250. */
export const READ = "01 03 00 00 00 01 84 0A";
export const REPLY = "01 03 02 00 FA 38 07";

/** A master that sends literal bytes and keeps what it hears. */
export async function connect(transport: Transport, clock: ManualClock) {
  const heard: { atMs: number; bytes: string }[] = [];
  const losses: Error[] = [];
  const connection = await transport.connect({
    data: (bytes) => heard.push({ atMs: clock.now(), bytes: hex(bytes) }),
    lost: (cause) => losses.push(cause),
  });
  const send = async (request: string, waitMs = 0) => {
    const from = heard.length;
    await connection.write(fromHex(request));
    await clock.advance(waitMs);
    return heard
      .slice(from)
      .map(({ bytes }) => bytes)
      .join(" ");
  };
  const say = async (request: string, waitMs = 0) => {
    const reply = await send(hex(Buffer.from(request, "latin1")), waitMs);
    return reply && Buffer.from(fromHex(reply)).toString("latin1");
  };
  return { connection, heard, losses, send, say };
}

export async function bench(options: MockLineOptions = {}) {
  const clock = new ManualClock();
  const line = new MockLine({ clock, ...options });
  return { clock, line, ...(await connect(line.transport(), clock)) };
}
