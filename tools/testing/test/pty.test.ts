import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants, existsSync } from "node:fs";
import { open } from "node:fs/promises";
import { expect, onTestFinished, test } from "vitest";
import { openPty, ptyPair } from "../src/index.js";

// Bytes that a terminal in its default mode would swallow or translate.
const awkward = Uint8Array.of(0x00, 0x03, 0x04, 0x0a, 0x0d, 0x11, 0x13, 0x7f, 0xff);

async function openDevice(path: string) {
  const device = await open(path, constants.O_RDWR | constants.O_NOCTTY);
  onTestFinished(() => device.close());
  const read = async () => {
    const { buffer, bytesRead } = await device.read();
    return Uint8Array.from(buffer.subarray(0, bytesRead));
  };
  return { fd: device.fd, read, write: (bytes: Uint8Array) => device.write(bytes) };
}

test("the far end serves the device byte for byte, also after a replug", async () => {
  const pty = await openPty();
  onTestFinished(pty.close);
  const far = await pty.transport.connect({ data: (bytes) => void far.write(bytes), lost() {} });
  await pty.replug();
  const device = await openDevice(pty.path);
  await device.write(awkward);
  expect(await device.read()).toEqual(awkward);
});

test("an unplug removes the path and reaches a child process", async () => {
  const pty = await openPty();
  onTestFinished(pty.close);
  const device = await openDevice(pty.path);
  const reader = spawn("cat", { stdio: [device.fd, "ignore", "ignore"] });
  await Promise.all([once(reader, "exit"), pty.unplug()]);
  expect(existsSync(pty.path)).toBe(false);
});

test("a pair carries bytes both ways", async () => {
  const pair = await ptyPair();
  onTestFinished(pair.close);
  const a = await openDevice(pair.paths[0]);
  const b = await openDevice(pair.paths[1]);
  await a.write(awkward);
  expect(await b.read()).toEqual(awkward);
  await b.write(Uint8Array.of(1));
  expect(await a.read()).toEqual(Uint8Array.of(1));
});
