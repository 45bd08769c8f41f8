import { Bus, ThermoctlError } from "@thermoctl/core";
import { faults, ManualClock, MockLine } from "@thermoctl/mock";
import { describe, expect, it } from "vitest";
import { adapters, hex, join, mocked, modbus, protocols, scripted } from "./bench.js";

const codesOf = async (run, calls) =>
  (await run(Promise.allSettled(calls))).map(({ reason }) => reason?.code);

describe.each(adapters)("$protocol, echo $echo", (subject) => {
  const { first, second, reply, value, name } = subject;

  it("rejects every pending call at an unplug, and sends none of them afterwards", async () => {
    const { device, devices, run, line, clock, bus, events, done } = await mocked(subject);
    await run(device.read(first));
    line.addFault(faults.unplug({ probability: 1, times: 1, forMs: 500 }));
    await clock.advance(1);
    const calls = [
      device.read(first),
      devices[1].read(second),
      device.write(first, 30),
      device.run("resetAlarms"),
    ];
    for (const code of await codesOf(run, calls)) expect(code).toBe("port-lost");
    expect([bus.link.status, bus.link.error.code, device.state]).toEqual(["lost", "port-lost", "offline"]);
    done.length = 0;
    await clock.advance(5000);
    expect([done, events.link]).toEqual([[], ["lost", "open"]]);
    expect(await run(device.read(second))).toBe(21);
    expect(device.state).toBe("online");
  });

  it("forgets half a reply that an unplug cut off", async () => {
    for (let at = 1; at < reply.length; at++) {
      const script = (n) => [
        [5, n === 0 ? subject.other.slice(0, at) : join(subject.other.slice(at), reply)],
      ];
      const { device, read, failure, port, clock } = await scripted(subject, script);
      clock.after(10, () => port.listener.lost(new Error("unplugged")));
      expect((await failure(device.read(name))).code).toBe("port-lost");
      expect(await read()).toBe(value);
      expect(port.connections).toBe(2);
    }
  });

  it("resumes a watch after an unplug while idle, with a marked gap", async () => {
    const { device, run, line, clock } = await mocked(subject);
    clock.after(1500, () => line.unplug());
    clock.after(3500, () => line.plug());
    const samples = device.watch([first], { intervalMs: 1000 });
    const seen = [];
    for (let i = 0; i < 6; i++) {
      const { value: sample } = await run(samples.next());
      seen.push(sample.error?.code ?? sample.values[first]);
    }
    expect(seen).toEqual([11, 11, "port-lost", "port-lost", 11, 11]);
  });

  it("closes in mid-exchange, twice, rejecting what is pending and leaving no timer", async () => {
    const { bus, device, run, failure, clock, events } = await scripted(subject, () => []);
    const calls = [device.read(name), device.read(name), device.write(first, 30)];
    const codes = Promise.allSettled(calls);
    await clock.advance(5);
    await Promise.all([bus.close(), bus.close()]);
    expect((await run(codes)).map(({ reason }) => reason.code)).toEqual(["closed", "closed", "closed"]);
    expect((await failure(device.read(name))).code).toBe("closed");
    expect([clock.pendingTimers, events.link]).toEqual([0, ["closed"]]);
  });
});

it("does not conclude from an echo damaged into a bad frame that there is no echo", async () => {
  const firstRead = [hex("02 03 02 05 00 01 95 C0"), hex("02 03 02 00 5F BC 7C")];
  const script = (n, request) => (n === 0 ? firstRead : [request]).map((bytes) => [5, bytes]);
  const { device, run, failure, bus } = await scripted({ ...modbus, address: 2 }, script);
  await run(device.read("517"));
  await failure(device.run("resetAlarms"));
  await failure(device.read("517"));
  expect(bus.link.status).toBe("open");
  expect(bus.counters.echoes).toBeGreaterThan(0);
});

describe("the connection", () => {
  it("is retried with back-off, and no more once closed", async () => {
    const clock = new ManualClock();
    const line = new MockLine({ clock });
    const transport = line.transport();
    const tries = [];
    const connect = (listener) => tries.push(clock.now()) && transport.connect(listener);
    const bus = await Bus.open({ name: "counted", connect }, { clock });
    line.unplug();
    await clock.advance(8000);
    expect(tries).toEqual([0, 100, 300, 700, 1500, 3100, 5100, 7100]);
    await bus.close();
    expect(clock.pendingTimers).toBe(0);
  });

  it.each(["port-missing", "port-busy", "port-forbidden"])(
    "passes on %s when it cannot open",
    async (code) => {
      const error = new ThermoctlError(code, "Cause and remedy.");
      await expect(Bus.open({ name: "COM3", connect: () => Promise.reject(error) })).rejects.toBe(error);
    },
  );

  it("is released if it opens after the caller has given up", async () => {
    const clock = new ManualClock();
    let closes = 0;
    const connection = { write: async () => {}, close: async () => void closes++ };
    const connect = () => new Promise((resolve) => clock.after(50, () => resolve(connection)));
    const stop = new AbortController();
    const opening = Bus.open({ name: "slow", connect }, { clock, signal: stop.signal });
    stop.abort();
    await expect(opening).rejects.toMatchObject({ code: "aborted" });
    await clock.advance(100);
    expect(closes).toBe(1);
  });

  it("counts as lost when a write fails", async () => {
    const { device, failure, bus } = await scripted(modbus, () => {
      throw new Error("EIO");
    });
    expect((await failure(device.read(modbus.name))).message).toMatch(/was lost \(EIO\)/);
    expect(bus.link.status).toBe("lost");
  });
});

describe.each(protocols)("a transparent gateway to $protocol", (subject) => {
  const { reply, value, name } = subject;
  const gateway = { gateway: "transparent" };

  it("is reconnected after it drops an idle connection, and the next call succeeds", async () => {
    const { read, port, clock } = await scripted(subject, () => [[5, reply]], gateway);
    await read();
    await clock.advance(60_000);
    port.listener.lost(new Error("ECONNRESET"));
    expect(await read()).toBe(value);
    expect(port.connections).toBe(2);
  });

  it("is reconnected after it goes mute", async () => {
    const bench = await scripted(
      subject,
      (n) => (n === 0 || bench.port.connections > 1 ? [[5, reply]] : []),
      gateway,
    );
    await bench.read();
    expect((await bench.failure(bench.device.read(name))).code).toBe("no-answer");
    expect(await bench.read()).toBe(value);
  });

  it("may put a late reply and the retry's in one segment", async () => {
    const { read, bus } = await scripted(subject, (n) => (n === 0 ? [] : [[5, join(reply, reply)]]), gateway);
    expect(await read()).toBe(value);
    expect(bus.counters).toMatchObject({ strayFrames: 1, noiseBytes: 0 });
  });

  it("is suspected of being in the other mode when nothing ever comes", async () => {
    const { device, failure } = await scripted(subject, () => [], gateway);
    expect((await failure(device.read(name))).message).toMatch(/if it is in Modbus TCP mode/);
  });
});

describe("a Modbus TCP gateway", () => {
  const gateway = { gateway: "modbus-tcp" };
  const answer = (request, data) => join(request.slice(0, 2), hex(`00 00 00 05 01 03 02 ${data}`));

  it("has its replies split by length and matched by transaction, cut anywhere", async () => {
    for (let at = 1; at < 22; at++) {
      const script = (_, request) => {
        const segment = join(answer(hex("7F 7F"), "00 01"), answer(request, "00 FA"));
        return [
          [5, segment.slice(0, at)],
          [20, segment.slice(at)],
        ];
      };
      const { read, bus } = await scripted(modbus, script, gateway);
      expect(await read()).toBe(250);
      expect(bus.counters).toMatchObject({ exchanges: 1, strayFrames: 1 });
    }
  });

  it("stays in step when the next request goes out in the middle of a late reply", async () => {
    for (let at = 1; at < 11; at++) {
      let stale = hex("00");
      const script = (n, request) => {
        if (n > 0) return [[5, join(stale.slice(at), answer(request, "00 FA"))]];
        stale = answer(request, "00 01");
        return [[5, stale.slice(0, at)]];
      };
      const { read, device, failure } = await scripted(modbus, script, { ...gateway, retries: 0 });
      await failure(device.read(modbus.name));
      expect(await read()).toBe(250);
    }
  });

  it("reports a dead unit by exception 0B, which leaves the link and the others alone", async () => {
    const { devices, controllers, run, failure, events } = await mocked(modbus, gateway);
    controllers[1].powerOff();
    expect(await failure(devices[1].read(modbus.first))).toMatchObject({
      code: "no-answer",
      exception: 0x0b,
    });
    expect(await run(devices[0].read(modbus.first))).toBe(11);
    expect([events.link, events.device]).toEqual([[], ["2 offline", "1 online"]]);
  });

  it("is suspected of being transparent when nothing ever comes", async () => {
    const { device, failure } = await scripted(modbus, () => [], gateway);
    expect((await failure(device.read(modbus.name))).message).toMatch(/transparent mode, use tcp:\/\//);
  });
});
