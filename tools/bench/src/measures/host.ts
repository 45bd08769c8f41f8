import jsmodbus from "jsmodbus";
import ModbusSerial from "modbus-serial";
import { SerialPort } from "serialport";
import { type Bench, startDevice } from "../rig/device.js";
import { type Measure, median, quantile } from "../rig/result.js";

const ROUNDS = 15;
const EXCHANGES = 1000;
const [TEMPERATURE, ROOM] = [768, 25];

interface Client {
  read(): Promise<unknown>;
  close(): unknown;
}

async function thermoctl(bench: Bench): Promise<Client> {
  const bus = await bench.open({ gapMs: 0 });
  const device = bus.device(bench.model, 1);
  return { read: () => device.read("temperature"), close: () => bus.close() };
}

async function modbusSerial({ path, line }: Bench): Promise<Client> {
  const client = new (ModbusSerial as unknown as typeof ModbusSerial.default)();
  await client.connectRTUBuffered(path, line);
  client.setID(1);
  client.setTimeout(1000);
  return {
    read: async () => (await client.readHoldingRegisters(TEMPERATURE, 1)).data[0],
    close: () => client.close(),
  };
}

async function jsModbus({ path, line }: Bench): Promise<Client> {
  const port = new SerialPort({ path, ...line });
  const client = new jsmodbus.client.RTU(port as never, 1);
  await new Promise((resolve) => port.on("open", resolve));
  return {
    read: async () => (await client.readHoldingRegisters(TEMPERATURE, 1)).response.body.valuesAsArray[0],
    close: () => port.close(),
  };
}

async function entrant(name: string, model: string, connect: (bench: Bench) => Promise<Client>) {
  const bench = await startDevice({ model, addresses: [1] });
  return { name, bench, client: await connect(bench), timesMs: [] as number[] };
}

export const host: Measure = async () => {
  const peers = [
    await entrant("modbus-serial", "thermosald-isx", modbusSerial),
    await entrant("jsmodbus", "thermosald-isx", jsModbus),
  ];
  const ours = [
    await entrant("Modbus", "thermosald-isx", thermoctl),
    await entrant("McShane", "tc-36-25-rs485", thermoctl),
  ];
  const all = [...peers, ...ours];
  // The first rounds warm up. Each round starts with another entrant.
  for (let round = -3; round < ROUNDS; round++) {
    const first = (round + 4) % all.length;
    for (const { name, bench, client, timesMs } of [...all.slice(first), ...all.slice(0, first)]) {
      for (let count = 0; count < EXCHANGES; count++) {
        const value = await client.read();
        if (name === "McShane" ? typeof value !== "number" : value !== ROOM)
          throw new Error(`${name} read ${value}.`);
      }
      const { silencesMs } = await bench.take();
      if (round >= 0) timesMs.push(...silencesMs);
    }
  }
  for (const { bench, client } of all) {
    await client.close();
    bench.stop();
  }
  const bestMs = Math.min(...peers.map(({ timesMs }) => median(timesMs)));
  return all.map((each) => {
    const isOurs = ours.includes(each);
    const ratio = median(each.timesMs) / bestMs;
    return {
      measure: `Host time from reply to request, ${isOurs ? "thermoctl on " : ""}${each.name}`,
      figure: `median ${median(each.timesMs).toFixed(3)} ms, p99 ${quantile(each.timesMs, 0.99).toFixed(3)} ms: ${ratio.toFixed(2)}× the faster peer`,
      target: isOurs ? "1.0×" : "none",
      met: !isOurs || ratio <= 1,
    };
  });
};
