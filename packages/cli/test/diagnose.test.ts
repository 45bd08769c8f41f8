import { thermosaldIsx } from "@thermoctl/registers";
import { rig, thermoctl } from "@thermoctl/testing";
import { expect, test } from "vitest";

test("a worn band exits 1 with a report for a ticket, on a faulty line too", async () => {
  const { at, line, changes } = await rig(thermosaldIsx, 1, { values: { passwordKey: 8765 } });
  for (const fault of ["wear", "echo", "noise"]) line.applyFault(fault);
  const { code, stdout } = await thermoctl(`diagnose ${at}`);
  expect(stdout).toMatch(/firmware 4\.4\n.*PROBLEM +drift +\+9\.3 %.*noise\s+bytes/s);
  expect(stdout).not.toContain("8765");
  expect([code, changes]).toEqual([1, []]);
  expect((await thermoctl(`diagnose --threshold 12 ${at}`)).stdout).toMatch(/^ok +drift +\+9\.3 %/m);
});

test("a dead unit does not stop the others' reports", async () => {
  const { pty } = await rig(thermosaldIsx, 2);
  const { code, stdout } = await thermoctl(`diagnose --json -p ${pty.path} -m thermosald-isx -a 1,2`);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { address: 1, error: { code: "no-answer" } },
    { address: 2, drift: { verdict: "steady" }, line: { reads: 20 } },
  ]);
  expect(code).toBe(4);
});

test("a warning alone exits 0", async () => {
  expect(await thermoctl("diagnose -p mock:// -m tc-36-25-rs485")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/WARNING +eeprom/),
  });
});
