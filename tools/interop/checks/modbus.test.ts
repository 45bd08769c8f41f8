import { fileURLToPath } from "node:url";
import { startProgram, startThermoctl, thermoctl } from "@thermoctl/testing";
import { expect, test } from "vitest";
import { freePort, PYTHON, socatCable, untilListening } from "./programs.js";

const script = (name) => fileURLToPath(new URL(name, import.meta.url));

async function mockOverSocat() {
  const [ours, theirs] = await socatCable();
  await startThermoctl(`mock -m thermosald-isx -a 1 --port ${ours}`).until(/Serving/);
  return theirs;
}

test("mbpoll reads and writes the mock ISX", async () => {
  const path = await mockOverSocat();
  const mbpoll = (args) =>
    startProgram("mbpoll", `-m rtu -b 9600 -P none -s 2 -a 1 -0 -1 -o 5 ${args}`.split(" ")).ended;
  expect((await mbpoll(`-r 768 -c 11 ${path}`)).stdout).toMatch(/\[771\]:\s+43\n/);
  expect((await mbpoll(`-r 270 ${path} 165`)).stdout).toContain("Written 1 references");
  expect((await mbpoll(`-r 270 ${path}`)).stdout).toMatch(/\[270\]:\s+165\n/);
  expect((await mbpoll(`-r 271 ${path}`)).stderr).toContain("Illegal data address");
});

test("pymodbus reads and writes the mock ISX", async () => {
  const { stdout, stderr } = await startProgram(PYTHON, [script("pymodbus_master.py"), await mockOverSocat()])
    .ended;
  expect(stdout, stderr).not.toBe("");
  expect(JSON.parse(stdout)).toEqual({
    model: [10],
    echo: 166,
    setpoint: [166],
    resistance: 43,
    reserved: 2,
  });
});

async function pymodbusServer(mode) {
  const [ours, theirs] = mode === "rtu" ? await socatCable() : Array(2).fill(await freePort());
  await startProgram(PYTHON, [script("pymodbus_server.py"), mode, String(theirs)]).until(/ready/);
  if (mode === "rtu") return ours;
  await untilListening(ours);
  return `modbus-tcp://127.0.0.1:${ours}`;
}

test.each(["rtu", "tcp"])("the driver reads, writes and watches a pymodbus server over %s", async (mode) => {
  const at = `-p ${await pymodbusServer(mode)} -m thermosald-isx -a 1`;
  expect((await thermoctl(`write setpoint=180 maxSealTime=5,1 ${at}`)).code).toBe(0);
  expect(JSON.parse((await thermoctl(`read --json ${at}`)).stdout).values).toMatchObject({
    temperature: { value: -5 },
    resistance: { value: 0.43 },
    status: { value: "weld" },
    setpoint: { value: 180 },
    maxSealTime: { value: 5.1, raw: 51 },
  });
  expect((await thermoctl(`watch --count 20 --interval 0 ${at}`)).stderr).toContain("20 samples, 20 good");
  expect(await thermoctl(`run save ${at}`)).toMatchObject({
    code: 5,
    stderr: expect.stringContaining("exception 02"),
  });
});
