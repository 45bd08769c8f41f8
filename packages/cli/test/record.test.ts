import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mcshane5c7, thermosaldIsx } from "@thermoctl/registers";
import { rig, scratchFolder, startProgram, startThermoctl, THERMOCTL, thermoctl } from "@thermoctl/testing";
import { expect, test, vi } from "vitest";

const rowsOf = (path) => readFileSync(path, "utf8").split("\r\n").slice(1, -1);
const until = (check) => vi.waitFor(check, { timeout: 30_000 });

test("a recording marks an outage, survives a kill and goes on in the same file", async () => {
  const { at, line, controller } = await rig(thermosaldIsx, 1);
  for (const fault of ["echo", "corrupt=5%"]) line.applyFault(fault);
  const path = join(scratchFolder(), "log.csv");
  const command = `watch resistance --interval 20 --output ${path} ${at}`;
  const watch = startThermoctl(command);
  await until(() => expect(rowsOf(path).length).toBeGreaterThan(3));
  controller.powerOff();
  await until(() => expect(rowsOf(path).at(-1)).toMatch(/,1,,no-answer$/));
  controller.powerOn();
  await watch.until(/answers again/, "stderr");
  await watch.stop("SIGKILL");
  const before = rowsOf(path);
  expect(await thermoctl(`${command} --count 2`)).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^Adding to/),
  });
  expect(rowsOf(path).slice(0, -2)).toEqual(before);
  for (const row of rowsOf(path))
    expect(row).toMatch(/^[^,]{24},[^,]{19},thermosald-isx,1,(0\.43,|,[a-z-]+)$/);
});

test("several lines go to one file, and a missing port is an error that leaves none", async () => {
  const [sealer, cooler] = [await rig(thermosaldIsx, 1), await rig(mcshane5c7, 1)];
  const cwd = scratchFolder();
  function watch(port) {
    const lines = [
      { port: sealer.pty.path, devices: [{ name: "jaw", model: "thermosald-isx", address: 1 }] },
      { port, devices: [{ name: "plate", model: "mcshane-5c7", address: 1 }] },
    ];
    writeFileSync(join(cwd, "plant.yaml"), JSON.stringify({ lines }));
    return thermoctl("watch temperature --count 1 --config plant.yaml -o log.csv --decimal-comma --json", {
      cwd,
    });
  }
  expect([(await watch("no-such-port")).code, existsSync(join(cwd, "log.csv"))]).toEqual([3, false]);
  expect(JSON.parse((await watch(cooler.pty.path)).stdout)).toEqual({
    file: "log.csv",
    format: "csv",
    appended: false,
    rows: 2,
    failed: 0,
  });
  expect(
    rowsOf(join(cwd, "log.csv"))
      .map((row) => row.slice(45))
      .sort(),
  ).toEqual(["jaw;thermosald-isx;1;25;;;", expect.stringMatching(/^plate;mcshane-5c7;1;;2\d,\d;°C;$/)]);
});

test("the extension chooses JSON lines, and another file is refused before the port is opened", async () => {
  const path = join(scratchFolder(), "log.jsonl");
  await thermoctl(`watch resistance --count 1 -o ${path} -p mock:// -m thermosald-isx`);
  const content = readFileSync(path, "utf8");
  expect(JSON.parse(content).values.resistance.value).toBe(0.43);
  expect(await thermoctl(`watch status -o ${path} -p no-such-port -m thermosald-isx`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/other registers/),
  });
  expect(readFileSync(path, "utf8")).toBe(content);
});

test("a file that can grow no more ends the recording with an error, and with whole rows", async () => {
  const path = join(scratchFolder(), "log.csv");
  const watch = `watch --interval 0 -o ${path} -p mock:// -m thermosald-isx -a 1,2`.split(" ");
  const { ended } = startProgram("sh", [
    "-c",
    'ulimit -f 1; exec "$@"',
    "sh",
    process.execPath,
    THERMOCTL,
    ...watch,
  ]);
  expect(await ended).toMatchObject({ code: 2, stderr: expect.stringMatching(/log\.csv cannot be written/) });
  expect(readFileSync(path, "utf8")).toMatch(/,\r\n$/);
});
