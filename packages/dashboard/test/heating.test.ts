import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { tc3625Rs485, thermosaldIsx } from "@thermoctl/registers";
import { rig, scratchFolder } from "@thermoctl/testing";
import { expect, test, vi } from "vitest";
import { dashboard, ENTER, isRestored, RIGHT } from "./user.js";

/** SIGUSR2 makes the process throw, as a defect would. */
function crashable() {
  const path = join(scratchFolder(), "crash.mjs");
  writeFileSync(path, 'process.on("SIGUSR2", () => { throw new Error("planted defect"); });');
  return { NODE_OPTIONS: `--import=${pathToFileURL(path)}` };
}

async function heating() {
  const bench = await rig(thermosaldIsx, 1);
  const user = dashboard(bench.at, { env: crashable() });
  await user.ready();
  await user.action("preheatOn", "[> Cancel <]");
  await user.press(RIGHT + ENTER, /HEATING[\s\S]*: done/);
  expect(bench.controller.get("status")).toBe("preheat");
  return { ...bench, user, commands: () => bench.changes.map(({ command }) => command) };
}

test.each([
  [
    "q",
    0,
    async (user) => user.press("q", "the heating that you switched on").then(() => user.type(RIGHT + ENTER)),
  ],
  ["Ctrl-C", 0, (user) => user.type("\x03")],
  ["SIGTERM", 0, (user) => user.kill("SIGTERM")],
  ["SIGQUIT", 0, (user) => user.kill("SIGQUIT")],
  ["a crash", 70, (user) => user.kill("SIGUSR2")],
])("%s switches the heating off, says so, and restores the terminal", async (_, code, end) => {
  const { user, commands } = await heating();
  await end(user);
  expect([await user.ended, isRestored(user)]).toEqual([code, true]);
  expect(commands()).toEqual(["preheatOn", "preheatOff"]);
  expect(user.screen()).toContain("the heating was switched off");
  expect(user.screen()).not.toMatch(/\n +at /);
});

test("closing the window switches the heating off", async () => {
  const { user, commands } = await heating();
  user.hangUp();
  await vi.waitFor(() => expect(commands()).toEqual(["preheatOn", "preheatOff"]), 30_000);
});

test("it warns, and exits 4, if switching off cannot be confirmed", async () => {
  const { user, line } = await heating();
  line.applyFault("drop=1,direction=request");
  user.type("\x03");
  expect(await user.ended).toBe(4);
  expect(user.screen()).toMatch(/WARNING: .* may still be heating/);
});

test("heating whose reply was lost is switched off too", async () => {
  const { at, line, controller, changes } = await rig(thermosaldIsx, 1);
  line.addFault((sent) =>
    sent.direction === "reply" && sent.bytes[1] === 6 && sent.bytes[5] === 33 ? [] : [sent],
  );
  const user = dashboard(at);
  await user.ready();
  await user.action("weldOn", "[> Cancel <]");
  await user.press(RIGHT + ENTER, "outcome-unknown");
  user.type("\x03");
  await user.ended;
  expect(changes.map(({ command }) => command)).toEqual(["weldOn", "weldOff"]);
  expect(controller.get("status")).not.toBe("weld");
});

test.each([
  [false, "is switched off again", [true, false]],
  [true, "is left on", []],
])("an output that was %s before %s", async (outputEnabled, _, written) => {
  const { at, changes } = await rig(tc3625Rs485, 98, { values: { outputEnabled } });
  const user = dashboard(at);
  await user.ready();
  if (!outputEnabled) {
    await user.press(`3/outputEnabled${ENTER}${ENTER}`, "> off");
    await user.press(`j${ENTER}`, "[> Cancel <]");
    await user.press(RIGHT + ENTER, "off → on, read back");
  }
  user.type("\x03");
  await user.ended;
  expect(changes.map(({ raw }) => raw.outputEnabled === 1)).toEqual(written);
});
