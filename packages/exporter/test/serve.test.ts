import { once } from "node:events";
import { symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { mcshane5c7, tc3625Rs485, thermosaldIsx } from "@thermoctl/registers";
import { rig, scratchFolder, startThermoctl, thermoctl } from "@thermoctl/testing";
import { expect, onTestFinished, test, vi } from "vitest";

function saved(text) {
  const path = join(scratchFolder(), "plant.yaml");
  writeFileSync(path, text);
  return path;
}

const lineOf = (port, name, { id }, address) => ({ port, devices: [{ name, model: id, address }] });

async function serving(lines, more = "--interval 50") {
  const server = startThermoctl(`serve --config ${saved(JSON.stringify({ lines }))} --metrics 0 ${more}`);
  const [url] = await server.until(/http:\/\/127\.0\.0\.1:\d+\/metrics/, "stderr");
  const scrape = async () => (await fetch(url)).text();
  const until = (wanted) =>
    vi.waitFor(async () => {
      const text = await scrape();
      expect(text).toMatch(wanted);
      return text;
    }, 30_000);
  return { server, url, scrape, until };
}

test("gives a sealer's readings, state and alarm, drops them while it is offline, and never writes", async () => {
  const { pty, controller, changes } = await rig(thermosaldIsx, 1);
  const { server, until } = await serving([lineOf(pty.path, 'jaw "A"\\1', thermosaldIsx, 1)]);
  const labels = String.raw`device="jaw \"A\"\\1",model="thermosald-isx",address="1"`;
  const text = await until(`thermoctl_up{${labels}} 1`);
  for (const line of [
    `thermoctl_temperature_celsius{${labels}} 25`,
    `thermoctl_setpoint_celsius{${labels}} 180`,
    `thermoctl_resistance_ohms{${labels}} 0.43`,
    `thermoctl_power_voltamperes{${labels}} 250`,
    `thermoctl_state{${labels},state="balancing"} 1`,
    `thermoctl_state{${labels},state="weld"} 0`,
    `thermoctl_alarm{${labels},alarm="bandToGround",severity="fault"} 0`,
    "# HELP thermoctl_resistance_ohms Band resistance.",
    "# TYPE thermoctl_line_exchanges_total counter",
  ]) {
    expect(text.split("\n")).toContain(line);
  }
  expect(text.split(labels)).toHaveLength(25 + 1);
  controller.raiseAlarm(93);
  await until(`thermoctl_alarm{${labels},alarm="93",severity="fault"} 1`);
  controller.powerOff();
  expect((await until(`thermoctl_up{${labels}} 0`)).split(labels)).toHaveLength(1 + 1);
  controller.powerOn();
  await until(`thermoctl_temperature_celsius{${labels}} 25`);
  expect((await server.stop("SIGTERM")).code).toBe(0);
  expect(changes).toEqual([]);
});

test("converts °F, and claims no Celsius for a unit that does not say", async () => {
  const fahrenheit = await rig(tc3625Rs485, 98, {
    values: { temperatureUnit: "fahrenheit", temperature: 77, outputPower: -100 },
  });
  const mute = await rig(mcshane5c7, 1, { answersOptional: false, values: { temperature: 30.5 } });
  const { until } = await serving([
    lineOf(fahrenheit.pty.path, "plate", tc3625Rs485, 98),
    lineOf(mute.pty.path, "bath", mcshane5c7, 1),
  ]);
  await until(/thermoctl_temperature_celsius\{device="plate".*\} 25\n/);
  await until(/thermoctl_output_power_ratio\{device="plate".*\} -1\n/);
  expect(await until(/thermoctl_temperature_degrees\{device="bath".*\} 30\.5\n/)).not.toMatch(
    /celsius\{device="bath"/,
  );
});

test("a missing port stops no other line, and is served once it is there", async () => {
  const [present, late] = [await rig(thermosaldIsx, 1), await rig(thermosaldIsx, 1)];
  const path = join(scratchFolder(), "adapter");
  const { server, until } = await serving([
    lineOf(path, "late", thermosaldIsx, 1),
    lineOf(present.pty.path, "jaw", thermosaldIsx, 1),
  ]);
  expect(await until(/thermoctl_up\{device="jaw".*\} 1/)).toMatch(/thermoctl_up\{device="late".*\} 0/);
  symlinkSync(late.pty.path, path);
  await until(/thermoctl_up\{device="late".*\} 1/);
  expect(await server.stop()).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/late: .*does not exist[\s\S]*late: It answers/),
  });
});

test("a scrape sends nothing on the line, and nothing but GET /metrics is served", async () => {
  const { pty, sent } = await rig(thermosaldIsx, 1);
  const { url, scrape, until } = await serving(
    [lineOf(pty.path, "jaw", thermosaldIsx, 1)],
    "--interval 3600000",
  );
  await until(/thermoctl_up.* 1/);
  const before = sent().length;
  await Promise.all(Array.from({ length: 20 }, scrape));
  expect(sent().length).toBe(before);
  expect([(await fetch(url, { method: "POST" })).status, (await fetch(new URL("/", url))).status]).toEqual([
    405, 404,
  ]);
});

async function listening(onSocket) {
  const server = createServer(onSocket).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

test("with a broker that never answers, polling goes on, the backlog is bounded, and the loss is counted", async () => {
  const port = await listening((socket) => socket.on("error", () => {}).resume());
  const { server, until } = await serving(
    [lineOf("mock://", "jaw", thermosaldIsx, 1)],
    `--interval 0 --mqtt mqtt://127.0.0.1:${port} --mqtt-backlog 2`,
  );
  expect(await until(/dropped_samples_total [3-9]/)).toMatch(/thermoctl_mqtt_up 0[\s\S]*backlog_samples 2\n/);
  expect(await server.stop()).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/never reached the broker: \d+/),
  });
});

const GOOD = "lines:\n  - port: mock://\n    devices:\n      - { name: jaw, model: thermosald-isx }\n";

test.each([
  [GOOD, "", /--metrics 9464/],
  [GOOD.replace("jaw", '"a\\nb"'), "--metrics 0", /line 4: the name has a line break/],
  [GOOD.replace("mock://", "tcp://127.0.0.1"), "--metrics 0", /line 2: .*no port number/],
  [
    GOOD.replace("mock://", "modbus-tcp://127.0.0.1").replace("isx", "isc"),
    "--metrics 0",
    /line 4: .*does not speak Modbus/,
  ],
  [GOOD, "--mqtt mqtt://me:hunter2@127.0.0.1", /THERMOCTL_MQTT_PASSWORD/],
  [GOOD, "--metrics 0 --mqtt 127.0.0.1", /mqtt:\/\/host:1883/],
  [GOOD, "--mqtt mqtt://127.0.0.1 --mqtt-topic plant/#", /MQTT topic/],
])("refuses to start with %j and %j", async (config, flags, message) => {
  const { code, stderr } = await thermoctl(`serve --config ${saved(config)} ${flags}`);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toContain("hunter2");
});

test("a metrics port that is taken exits 3", async () => {
  const taken = await listening();
  expect(await thermoctl(`serve --config ${saved(GOOD)} --metrics ${taken}`)).toMatchObject({
    code: 3,
    stderr: expect.stringContaining("in use"),
  });
});
