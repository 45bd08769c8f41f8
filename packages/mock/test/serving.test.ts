import { once } from "node:events";
import { createConnection } from "node:net";
import { MockLine } from "@thermoctl/mock";
import { thermosaldIsx } from "@thermoctl/registers";
import ModbusRTU from "modbus-serial";
import { describe, expect, it, onTestFinished } from "vitest";
import { bench, fromHex, hex, READ, REPLY } from "./bench.js";

function isxLine() {
  const line = new MockLine();
  onTestFinished(() => line.close());
  return { line, sealer: line.add(thermosaldIsx, 1, { values: { heatingRamp: 250 } }) };
}

/** Sends a read, and gives the reply, or nothing if the connection ends first. */
function ask(port: number) {
  const socket = createConnection(port, "127.0.0.1").on("error", () => {});
  socket.write(fromHex(READ));
  const reply = new Promise((resolve) =>
    socket.on("data", (bytes) => resolve(hex(bytes))).on("close", () => resolve("")),
  );
  return { socket, reply };
}

describe("a mock line on a TCP port", () => {
  it("passes bytes through, and drops and refuses clients while unplugged", async () => {
    const { line } = isxLine();
    const { port } = await line.listen();
    const first = ask(port);
    expect(await first.reply).toBe(REPLY);
    line.unplug();
    await once(first.socket, "close");
    expect(await ask(port).reply).toBe("");
    line.plug();
    expect(await ask(port).reply).toBe(REPLY);
  });

  it("is read and written by modbus-serial's Modbus TCP client", async () => {
    const { line, sealer } = isxLine();
    const { port } = await line.listen({ modbusTcp: true });
    const client = new (ModbusRTU as unknown as typeof ModbusRTU.default)();
    await client.connectTCP("127.0.0.1", { port });
    onTestFinished(() => new Promise<void>((resolve) => client.close(resolve)));
    await client.writeRegister(270, 165);
    expect((await client.readHoldingRegisters(269, 2)).data).toEqual([100, 165]);
    expect(sealer.get("setpoint")).toBe(165);
    await expect(client.readHoldingRegisters(271, 1)).rejects.toMatchObject({ modbusCode: 2 });
  });

  it("explains a port that is in use or out of range", async () => {
    const { line } = isxLine();
    const { port } = await line.listen();
    await expect(line.listen({ port })).rejects.toMatchObject({ code: "port-busy" });
    await expect(line.listen({ port: 70_000 })).rejects.toMatchObject({ code: "invalid-argument" });
  });
});

describe("a mock line attached to a transport", () => {
  it("answers through it, is silent while unplugged, and reports its loss", async () => {
    const cable = await bench();
    const line = new MockLine({ clock: cable.clock });
    line.add(thermosaldIsx, 1, { values: { heatingRamp: 250 } });
    const attachment = await line.attach(cable.line.transport());
    expect(await cable.send(READ)).toBe(REPLY);
    line.unplug();
    expect(await cable.send(READ)).toBe("");
    line.plug();
    expect(await cable.send(READ)).toBe(REPLY);
    cable.line.unplug();
    expect(await attachment.ended).toMatchObject({ code: "port-lost" });
  });
});
