import { serial } from "@thermoctl/transport";
import { expect, test } from "vitest";
import { attach, eventually, failWith, mockPorts, refusal } from "./harness.js";

type Plugged = Record<string, string | undefined>;

/** Uses COM3 among adapters with these serial numbers, and loses it. */
async function unplugged(before: Plugged) {
  let plugged = before;
  let listed = false;
  const { binding, opened } = mockPorts(["COM3", "COM4", "COM5"], (port) => {
    port.write = failWith("Access denied");
  });
  const ports = await binding.list();
  binding.list = async () => {
    listed = true;
    return ports.flatMap((port) =>
      port.path in plugged ? [{ ...port, serialNumber: plugged[port.path] }] : [],
    );
  };
  const transport = serial({ path: "COM3", baudRate: 9600, binding });
  const line = await attach(transport);
  expect(listed, "the lookup must not delay connecting").toBe(false);
  await eventually(() => expect(listed).toBe(true));
  await expect(line.write(Uint8Array.of(0))).rejects.toMatchObject({ code: "port-lost" });
  await line.isLost();
  return {
    transport,
    plug: (after: Plugged) => {
      plugged = after;
    },
    reopened: () => opened.slice(1).map((port) => port.openOptions.path),
  };
}

test.each<[string, Plugged, Plugged, string]>([
  ["under its old name", { COM3: "A1" }, { COM3: "A1", COM4: "B2" }, "COM3"],
  ["under another name", { COM3: "A1" }, { COM5: "A1" }, "COM5"],
  ["when two have swapped names", { COM3: "A1", COM4: "B2" }, { COM3: "B2", COM4: "A1" }, "COM4"],
  ["by path when it has no serial number", { COM3: undefined }, { COM3: undefined, COM4: undefined }, "COM3"],
  ["by path when Windows made its serial number up", { COM3: "5&1f&0&1" }, { COM3: "5&1f&0&2" }, "COM3"],
])("finds the adapter again %s", async (_, before, after, path) => {
  const { transport, plug, reopened } = await unplugged(before);
  plug(after);
  await attach(transport);
  expect(reopened()).toEqual([path]);
});

test.each<[string, Plugged, Plugged, RegExp]>([
  ["another adapter that took the name", { COM3: "A1" }, { COM3: "B2" }, /COM3 is now a different adapter/],
  ["a nameless adapter that took the name", { COM3: "A1" }, { COM3: undefined }, /different adapter/],
  [
    "a twin with the same serial number",
    { COM3: "0001", COM4: "0001" },
    { COM4: "0001" },
    /no longer at COM3/,
  ],
  ["either of two candidates", { COM3: "0001" }, { COM4: "0001", COM5: "0001" }, /no longer at COM3/],
])("does not open %s, and waits for its own", async (_, before, after, message) => {
  const { transport, plug, reopened } = await unplugged(before);
  plug(after);
  const error = await refusal(transport);
  expect(error).toMatch(/^port-missing/);
  expect(error).toMatch(message);
  plug(before);
  await attach(transport);
  expect(reopened()).toEqual(["COM3"]);
});
