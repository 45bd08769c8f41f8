import { Bus } from "@thermoctl/core";
import { thermosaldIsx } from "@thermoctl/registers";
import { inTerminal, rig, thermoctl } from "@thermoctl/testing";
import { expect, onTestFinished, test } from "vitest";
import { dashboard, ENTER, isRestored } from "./user.js";

test("--read-only has no key that writes", async () => {
  const { at, changes } = await rig(thermosaldIsx, 1);
  const user = dashboard(`${at} --read-only`);
  await user.ready();
  expect(await user.press(`3/setpoint${ENTER}`, /180 °C[\s\S]*r reload/)).not.toMatch(/enter edit|s save/);
  expect(await user.press(`${ENTER}es?`, "Everywhere")).not.toMatch(/edit the value|save to EEPROM/);
  expect(await user.press(`${ENTER}4`, "Diagnose")).not.toMatch(/Calibrate|Restore|Commands/);
  expect(changes).toEqual([]);
});

test("--listen-only shows a PLC's reads and writes, and sends no byte", async () => {
  const { pty, line, sent } = await rig(thermosaldIsx, 4, { values: { temperature: 77 } });
  const user = dashboard(`--listen-only -p ${pty.path} -m thermosald-isx`);
  await user.shows("No unit has been heard yet");
  const plc = await Bus.open(line.transport());
  onTestFinished(() => plc.close());
  const sealer = plc.device(thermosaldIsx, 4);
  void (async () => {
    for await (const _ of sealer.watch(["runtime"], { intervalMs: 100 }));
  })();
  await user.shows(/#4 +77 °C/);
  await sealer.write("setpoint", 165);
  await user.shows(/77 °C +165 °C/);
  await user.press("5", "Other master: write setpoint = 165 °C");
  expect(await user.press("4", "Record")).not.toMatch(/Diagnose|Commands/);
  await plc.close();
  await user.press("1", /\(77 °C\).* ago.*silent/);
  expect(sent().length).toBe(0);
});

test("every screen fits each size, and a resize leaves no debris", async () => {
  const user = inTerminal("demo");
  await user.shows(/ok \d/);
  for (const [columns, rows] of [
    [160, 50],
    [50, 14],
    [80, 24],
  ]) {
    user.resize(columns, rows);
    for (const [index, name] of ["Overview", "Device", "Parameters", "Actions", "Log", "Traffic"].entries()) {
      user.type(`${index + 1}`);
      const frame = `^[^\\n]*\\[${index + 1} ${name}\\][^\\n]*\\n─[^\\n]{${columns - 1}}\\n([^\\n]*\\n){${rows - 4}}[^\\n]*\\? help  q quit *\\n *$`;
      expect((await user.shows(new RegExp(frame))).match(/\? help/g)).toHaveLength(1);
    }
  }
  user.resize(20, 5);
  await user.shows(/^Window too small\s*$/);
  user.type("q");
  expect([await user.ended, isRestored(user)]).toEqual([0, true]);
  expect(user.raw().split("\x1b[2J")).toHaveLength(2);
});

test("the demo seals, and takes an alarm and a disconnect, in plain ASCII with no colour, also under CI", async () => {
  const user = inTerminal("demo --ascii", { env: { NO_COLOR: "1", CI: "true" } });
  await user.shows(/left-jaw +180 C +180 C +Weld/);
  user.type("a");
  await user.shows(/left-jaw.*! Band to ground/);
  user.type("ajjx");
  await user.shows(/left-jaw.*none[\s\S]*fin-seal.*offline/);
  user.type("k2?");
  await user.shows("Everywhere");
  expect([...user.raw()].filter((character) => character > "~")).toEqual([]);
  expect(user.raw()).not.toMatch(/\[(\d;)?[349]\d(;\d+)*m/);
});

test("without a terminal it points to watch", async () => {
  expect(await thermoctl("dashboard -p mock:// -m thermosald-isx")).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("thermoctl watch"),
  });
});
