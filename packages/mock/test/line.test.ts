import { faults, ManualClock, MockLine } from "@thermoctl/mock";
import { tc3625Rs485, thermosaldIsc, thermosaldIsx } from "@thermoctl/registers";
import { describe, expect, it } from "vitest";
import { bench, connect, fromHex, hex, READ, REPLY, rtu } from "./bench.js";

async function withIsx(options: Parameters<typeof bench>[0] = {}) {
  const rig = await bench(options);
  return { ...rig, sealer: rig.line.add(thermosaldIsx, 1, { values: { heatingRamp: 250 } }) };
}

describe("a mock line", () => {
  it("refuses an address that is taken or out of range", async () => {
    const { line } = await withIsx();
    expect(() => line.add(thermosaldIsx, 1)).toThrow(/Address 1 is taken/);
    expect(() => line.add(thermosaldIsc, 8)).toThrow(/from 0 to 7/);
    expect(line.controllers).toHaveLength(1);
  });

  it("answers after the write has returned, with no timer, from a copy of the bytes", async () => {
    const { connection, heard, clock } = await withIsx();
    const request = Buffer.from(fromHex(READ));
    void connection.write(request);
    request.fill(0);
    expect([heard, clock.pendingTimers]).toEqual([[], 0]);
    await clock.advance(0);
    expect(heard).toEqual([{ atMs: 0, bytes: REPLY }]);
  });

  it("lets a second connection hear the traffic, but not another adapter's echo", async () => {
    const { line, clock, send } = await withIsx();
    const sniffer = await connect(line.transport(), clock);
    line.addFault(faults.echo());
    await send(READ);
    line.inject([0xff]);
    await clock.advance(0);
    expect(sniffer.heard.map(({ bytes }) => bytes)).toEqual([READ, REPLY, "FF"]);
  });

  it("reports traffic as sent and as it arrived", async () => {
    const { line, send } = await withIsx();
    const seen: string[] = [];
    line.onTraffic(({ direction, stage, bytes }) => seen.push(`${direction} ${stage} ${hex(bytes)}`));
    line.addFault(faults.noise({ bytes: [0xff], direction: "all" }));
    await send(READ);
    expect(seen).toEqual([
      `request sent ${READ}`,
      `request arrived FF ${READ}`,
      `reply sent ${REPLY}`,
      `reply arrived FF ${REPLY}`,
    ]);
  });

  it("reaches every family by default, and only those at its rate when given one", async () => {
    const { line, clock, send, say } = await withIsx();
    line.add(tc3625Rs485, 98, { values: { temperature: 2.5 } });
    const fast = await connect(line.transport({ line: tc3625Rs485.line }), clock);
    const read = "*62010000000049\r";
    expect([await say(read), await send(READ)]).toEqual(["*000000fae7^", REPLY]);
    expect([await fast.say(read), await fast.send(READ)]).toEqual(["*000000fae7^", ""]);
  });

  it("starts its controllers at its own baud rate", async () => {
    const { send, sealer } = await withIsx({ line: { ...thermosaldIsx.line, baudRate: 57600 } });
    expect([await send(READ), sealer.get("baudRate")]).toEqual([REPLY, "57600"]);
  });

  it("loses its connections once when unplugged, and takes new ones when plugged in", async () => {
    const { line, clock, send, losses } = await withIsx();
    line.unplug();
    line.unplug();
    await expect(connect(line.transport(), clock)).rejects.toMatchObject({ code: "port-missing" });
    line.plug();
    await expect(send(READ)).rejects.toMatchObject({ code: "port-lost" });
    expect(await (await connect(line.transport(), clock)).send(READ)).toBe(REPLY);
    expect(losses).toHaveLength(1);
  });

  it("tells a closed connection nothing more", async () => {
    const { line, clock, connection, heard, losses } = await withIsx();
    void connection.write(fromHex(READ));
    await connection.close();
    await line.close();
    await clock.advance(0);
    expect([heard, losses]).toEqual([[], []]);
    await expect(line.listen()).rejects.toMatchObject({ code: "closed" });
  });

  it("lets timers run while it is polled flat out in real time", async () => {
    const line = new MockLine();
    line.add(thermosaldIsx, 1);
    let polling = true;
    let replies = 0;
    const connection = await line.transport().connect({
      data() {
        replies++;
        if (polling) void connection.write(fromHex(READ));
      },
      lost() {},
    });
    await connection.write(fromHex(READ));
    await new Promise((resolve) => setTimeout(resolve, 20));
    polling = false;
    expect(replies).toBeGreaterThan(1);
  });
});

describe("a paced line", () => {
  const CHARACTER_MS = 11 / 9.6;
  const EXCHANGE_MS = 15 * CHARACTER_MS + 20;

  it("takes the wire time of both frames, and the turnaround", async () => {
    const { line, send, heard } = await withIsx({ paced: true });
    line.addFault(faults.echo());
    await send(READ, 100);
    expect(heard).toEqual([
      { atMs: expect.closeTo(8 * CHARACTER_MS), bytes: READ },
      { atMs: expect.closeTo(EXCHANGE_MS), bytes: REPLY },
    ]);
  });

  it.each([
    [9, "", 1],
    [10, REPLY, 0],
  ])("after a gap of %d ms, answers %j and counts %d violations", async (gapMs, reply, violations) => {
    const { line, send } = await withIsx({ paced: true });
    await send(READ, EXCHANGE_MS + gapMs);
    expect([await send(READ, 100), line.gapViolations]).toEqual([reply, violations]);
  });

  it("takes a new idle time at save", async () => {
    const { send, heard } = await withIsx({ paced: true });
    await send(rtu("01 06 01 12 00 05"), 1000);
    await send(rtu("01 06 05 05 00 10"), 1000);
    await send(READ, 1000);
    expect(heard.slice(1).map(({ atMs }) => atMs)).toEqual([
      expect.closeTo(1020 + 16 * CHARACTER_MS),
      expect.closeTo(2100 + 15 * CHARACTER_MS),
    ]);
  });
});

describe("a Modbus TCP gateway", () => {
  const request = (id: string, unit: string) => `00 ${id} 00 00 00 06 ${unit} 03 00 00 00 01`;
  const reply = (id: string) => `00 ${id} 00 00 00 05 01 03 02 00 FA`;

  it.each([false, true])(
    "answers queued requests in turn, with 0B for a silent unit (paced: %s)",
    async (paced) => {
      const { line, clock } = await withIsx({ paced });
      line.addFault(faults.echo());
      line.addFault(faults.noise());
      const { send } = await connect(line.transport({ gateway: "modbus-tcp" }), clock);
      const requests = [request("01", "01"), request("02", "01"), request("03", "09"), request("04", "01")];
      const replies = [reply("01"), reply("02"), "00 03 00 00 00 03 09 83 0B", reply("04")];
      expect(await send(requests.join(" "), 1000)).toBe(replies.join(" "));
      expect([line.gapViolations, clock.pendingTimers]).toEqual([0, 0]);
    },
  );

  it("passes on a broadcast without a reply, and never a late reply as the next one", async () => {
    const { line, clock, sealer } = await withIsx();
    const { send } = await connect(line.transport({ gateway: "modbus-tcp" }), clock);
    expect(await send("00 01 00 00 00 06 00 06 01 0E 00 64", 1000)).toBe("");
    expect(sealer.get("setpoint")).toBe(100);
    line.addFault(faults.delay({ ms: 200 }));
    const silences = "00 02 00 00 00 03 01 83 0B 00 03 00 00 00 03 01 83 0B";
    expect(await send(`${request("02", "01")} ${request("03", "01")}`, 1000)).toBe(silences);
  });

  it("is refused on a line without Modbus", () => {
    const line = new MockLine({ clock: new ManualClock() });
    line.add(thermosaldIsc, 1);
    expect(() => line.transport({ gateway: "modbus-tcp" })).toThrow(/transparent gateway/);
  });
});
