// Our driver and our mock share one spec, and so its mistakes. modbus-serial shares nothing with either.
import { once } from "node:events";
import { ptyPair, startThermoctl, thermoctl } from "@thermoctl/testing";
import Modbus from "modbus-serial";
import { expect, onTestFinished, test } from "vitest";

async function cable() {
  const pair = await ptyPair();
  onTestFinished(() => pair.close());
  return pair.paths;
}

test("the command reads, writes and watches modbus-serial's server", async () => {
  const [ours, theirs] = await cable();
  const words = { 21: 10, 262: 250, 768: 0xfffb, 771: 43, 773: 25, 774: 128 };
  const vector = {
    getHoldingRegister: (address) => words[address] ?? 0,
    setRegister: (address, value) => {
      words[address] = value;
    },
  };
  const server = new Modbus.ServerSerial(vector, { port: theirs, baudRate: 9600, unitID: 1 });
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  await once(server, "initialized");
  const at = `-p ${ours} -m thermosald-isx -a 1`;

  expect(JSON.parse((await thermoctl(`read runtime --json ${at}`)).stdout).values).toMatchObject({
    temperature: { value: -5 },
    resistance: { id: "771", value: 0.43, raw: 43, unit: "Ω" },
    power: { value: 250 },
    status: { value: "weld", raw: 128 },
  });
  expect((await thermoctl(`write setpoint=180 maxSealTime=5,1 ${at}`)).code).toBe(0);
  expect((await thermoctl(`run calibrate ${at}`)).code).toBe(0);
  expect(words).toMatchObject({ 270: 180, 263: 51, 1285: 15 });
  const { stdout } = await thermoctl(`watch resistance --count 3 --interval 0 --format csv ${at}`);
  expect(stdout.match(/,0\.43,\n/g)).toHaveLength(3);
});

test("modbus-serial's client reads and writes the mock ISX", async () => {
  const [ours, theirs] = await cable();
  await startThermoctl(`mock -m thermosald-isx -a 7 --port ${ours}`).until(/Serving/);
  const client = new Modbus();
  await client.connectRTUBuffered(theirs, { baudRate: 9600, stopBits: 2 });
  onTestFinished(() => new Promise((resolve) => client.close(resolve)));
  client.setID(7);
  expect((await client.readHoldingRegisters(21, 1)).data).toEqual([10]);
  await client.writeRegister(270, 165);
  expect((await client.readHoldingRegisters(269, 2)).data[1]).toBe(165);
  await expect(client.readHoldingRegisters(271, 1)).rejects.toMatchObject({ modbusCode: 2 });
  await expect(client.writeRegisters(269, [1, 2])).rejects.toMatchObject({ modbusCode: 1 });
});
