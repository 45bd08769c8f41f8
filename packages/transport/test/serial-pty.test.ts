import { execFileSync } from "node:child_process";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { serial } from "@thermoctl/transport";
import { expect, test } from "vitest";
import { attach, device, REPLY, REQUEST, refusal, settle } from "./harness.js";

const at = (path: string, baudRate = 9600) => serial({ path, baudRate });
const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);

test("carries every byte value both ways, in chunks that the listener may keep", async () => {
  const far = await device();
  const line = await attach(at(far.path));
  await line.write(everyByte);
  await far.receives(everyByte);
  await far.write(everyByte);
  await line.hears(everyByte);
  await far.write(REPLY);
  await line.hears([...everyByte, ...REPLY]);
});

test("applies the line settings to the device", async () => {
  const far = await device();
  await attach(serial({ path: far.path, baudRate: 19200, stopBits: 2 }));
  const settings = execFileSync("stty", [process.platform === "linux" ? "-F" : "-f", far.path, "-a"]);
  expect(String(settings)).toMatch(/speed 19200 baud.* cstopb.* -crtscts.* -ixon/s);
});

test("finishes a write larger than the system's buffer before the next, and goes on reading", async () => {
  const far = await device();
  const line = await attach(at(far.path));
  const large = Uint8Array.from({ length: 200_000 }, (_, index) => index % 251);
  await Promise.all([line.write(large), line.write(REQUEST), far.write(REPLY)]);
  await far.receives([...large, ...REQUEST]);
  await far.write(REPLY);
  await line.hears([...REPLY, ...REPLY]);
});

test.each([9600, 28800, 48000])("opens at %i baud and drops what came before", async (baudRate) => {
  const far = await device();
  await far.write(Uint8Array.of(0xde, 0xad));
  const line = await attach(at(far.path, baudRate));
  await far.write(REPLY);
  await line.hears(REPLY);
});

test("never sends a write made on a closed connection", async () => {
  const far = await device();
  const transport = at(far.path);
  const first = await attach(transport);
  await first.close();
  await expect(first.write(REPLY)).rejects.toMatchObject({ code: "closed" });
  const second = await attach(transport);
  await second.write(REQUEST);
  await far.receives(REQUEST);
});

test("closes twice and mid-write, rejects the writes, and tells the listener nothing more", async () => {
  const far = await device();
  const line = await attach(at(far.path));
  const writes = Promise.allSettled([line.write(new Uint8Array(1_000_000)), line.write(REQUEST)]);
  await Promise.all([line.close(), line.close()]);
  expect(await writes).toMatchObject([{ reason: { code: "closed" } }, { reason: { code: "closed" } }]);
  await far.write(REPLY);
  await far.unplug();
  await settle();
  expect([line.heard(), line.losses]).toEqual([[], []]);
});

test.each([
  ["while idle", []],
  ["mid-reply", [0x01, 0x03, 0x02]],
])("reports an unplug %s once, without a write, and connects again after a replug", async (_, part) => {
  const far = await device();
  const transport = at(far.path);
  const first = await attach(transport);
  await far.write(Uint8Array.from(part));
  await first.hears(part);
  await far.unplug();
  await first.isLost();
  await expect(first.write(REPLY)).rejects.toMatchObject({ code: "port-lost" });
  expect(await refusal(transport)).toMatch(/^port-missing/);

  await far.replug();
  const second = await attach(transport);
  await second.write(REQUEST);
  await far.receives(REQUEST);
  await far.write(REPLY);
  await second.hears(REPLY);
  expect(first.losses.map(({ message }) => message)).toEqual([
    expect.stringMatching(/tty was lost \(.+\)\. Check the adapter and its cable\.$/),
  ]);
});

test("rejects a write that an unplug interrupts", async () => {
  const far = await device();
  const line = await attach(at(far.path));
  const write = line.write(new Uint8Array(50_000_000));
  await Promise.all([expect(write).rejects.toMatchObject({ code: "port-lost" }), far.unplug()]);
  await line.isLost();
});

test("says that a port is in use, and leaves its user connected", async () => {
  const far = await device();
  const line = await attach(at(far.path));
  expect(await refusal(at(far.path))).toMatch(/^port-busy: .*tty is in use\. Close the program/);
  await far.write(REPLY);
  await line.hears(REPLY);
});

test("says that a port does not exist, whatever its name says", async () => {
  expect(await refusal(at("/nowhere/Permission denied"))).toMatch(/^port-missing: .* does not exist\. \w/);
});

const thisFile = fileURLToPath(import.meta.url);

test.each([
  ["a folder", dirname(thisFile)],
  ["another kind of device", "/dev/null"],
])("says that %s is not a serial port", async (_, path) => {
  expect(await refusal(at(path))).toContain(`port-failed: ${path} is not a serial port.`);
});

test("refuses direction control on a port without control lines, and releases it", async () => {
  const far = await device();
  expect(await refusal(serial({ path: far.path, baudRate: 9600, direction: "rts" }))).toMatch(
    /^port-failed: .*cannot switch RTS .*direction "auto"/,
  );
  await (await attach(at(far.path))).write(REQUEST);
  await far.receives(REQUEST);
});
