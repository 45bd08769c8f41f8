import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { decode } from "@thermoctl/maintenance";
import { tc3625Rs485 } from "@thermoctl/registers";
import { expect, test } from "vitest";

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const TC = { devices: [{ model: tc3625Rs485 }] };
const MODBUS = [
  "request unit 1 read temperature",
  "reply unit 1 read temperature = 152 °C",
  "request unit 1 write setpoint = 180 °C",
  "reply unit 1 write setpoint = 180 °C",
];
const ASK_TEMPERATURE = "01 03 03 00 00 01 84 4E";
const TEMPERATURE = "01 03 02 00 98 B9 EE";
const ASK_RESISTANCE = "01 03 03 03 00 01 74 4E";
const RESISTANCE = "01 03 02 00 2B F8 5B";

async function frames(capture, options) {
  const all = [];
  for await (const frame of decode(Array.isArray(capture) ? capture.join("\n") : capture, options))
    all.push(frame);
  return all;
}
const words = async (capture, options) =>
  (await frames(capture, options)).map(({ kind, summary }) => `${kind} ${summary}`);
const named = async (capture, options) =>
  (await frames(capture, options)).flatMap(({ kind, values = {} }) =>
    kind === "request" ? [] : Object.keys(values),
  );

async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

test.each(readdirSync(fixture("")).filter((name) => name !== "mcshane.txt"))("reads %s", async (name) => {
  expect(await words({ path: fixture(name) })).toEqual(MODBUS);
});

test.each([
  ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16 with a mark", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(text, "utf16le").swap16()],
  ["Windows-1252", (text) => Buffer.from(text.replaceAll("01 0", "01\xa00"), "latin1")],
  ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
])("%s changes nothing, however the bytes are chunked", async (_, save) => {
  const text = readFileSync(fixture("trace.txt"), "utf8").repeat(3);
  expect(await frames(inChunks(save(text), 1))).toEqual(await frames(text));
});

test.each([
  `${ASK_TEMPERATURE},Tx,10:00:00`,
  `17;port one;"${ASK_TEMPERATURE}";ok`,
  `2026-12-21 10:00:00,123 DEBUG transaction:297 SEND: ${ASK_TEMPERATURE}`,
  `\x1b[32m${ASK_TEMPERATURE}\x1b[0m`,
  `21/12/2026 10:00:00 --> ${ASK_TEMPERATURE} (from the PLC)`,
])("finds the frame in %j", async (line) => {
  expect(await words(line)).toEqual([MODBUS[0]]);
});

test("reads plain hexdump's swapped words", async () => {
  expect(await words("0000000 0301 0003 0100 4e84\n0000008")).toEqual([MODBUS[0]]);
});

test.each(["spaces.txt", "unbroken.txt", "escapes.txt", "mbpoll.txt", "c-array.txt", "raw.bin"])(
  "reads %s as one endless line",
  async (name) => {
    const once = readFileSync(fixture(name), "latin1");
    const text = (name === "raw.bin" ? once : once.replaceAll("\n", name === "spaces.txt" ? " " : "")).repeat(
      1000,
    );
    expect(await words(inChunks(Buffer.from(text, "latin1"), 1001))).toEqual(Array(1000).fill(MODBUS).flat());
  },
);

test("yields frames before an endless input ends, and stops when cancelled", async () => {
  async function* endless() {
    for (;;) yield Buffer.from(`${ASK_TEMPERATURE} `.repeat(100));
  }
  const stop = new AbortController();
  let count = 0;
  for await (const _ of decode(endless(), { signal: stop.signal })) if (++count === 500) stop.abort();
  expect(count).toBeGreaterThanOrEqual(500);
});

test.each(["\r", "\r\n", "\\r", "<CR>", "(cr)", " CR ", "[0D]", "\\x0d", ""])(
  "a McShane request may end in %j",
  async (end) => {
    const [, reply] = await frames(`*62010000000049${end}*000000fae7^`, TC);
    expect(reply).toMatchObject({ address: 98, values: { temperature: { value: 2.5, raw: 250 } } });
  },
);

test("McShane frames may be typed in capitals", async () => {
  expect(await named("*6205000000004D *000000FAE7^", TC)).toEqual(["alarm"]);
});

test("McShane codes stay raw without a model", async () => {
  expect(await words("*62010000000049")).toEqual(["request unit 98 0x01"]);
  expect(await named({ path: fixture("mcshane.txt") })).toEqual(["0x01", "0x05"]);
  expect(await named({ path: fixture("mcshane.txt") }, TC)).toEqual(["temperature", "alarm"]);
});

test("names ISC items, and never shifts a short table", async () => {
  const capture = ["TX %353Q010<LF>", "RX %353R010152\\n", "%353R990000152"];
  expect((await words(capture)).slice(0, 2)).toEqual([
    "request unit 3 read temperature",
    "reply unit 3 read temperature = 152 °C",
  ]);
  expect(await named(capture)).toEqual(["temperature"]);
});

test("marks bad checksums, shows no value from them, and goes on", async () => {
  const capture = [ASK_TEMPERATURE, "01 03 02 00 99 B9 EE", ASK_RESISTANCE, RESISTANCE, "*000000fae8^"];
  const all = await frames(capture);
  expect(all.map(({ kind, line }) => `${line} ${kind}`)).toEqual([
    "1 request",
    "2 damaged",
    "3 request",
    "4 reply",
    "5 damaged",
  ]);
  expect(await named(capture)).toEqual(["resistance"]);
});

test.each([
  ["an unanswered request", [ASK_TEMPERATURE, ASK_RESISTANCE, TEMPERATURE]],
  ["a damaged request", [ASK_TEMPERATURE, "01 03 03 03 00 01 74 4F", RESISTANCE]],
  ["half a request", [ASK_TEMPERATURE, "03 03 00 01 74 4E", RESISTANCE]],
  ["a mistyped request", [ASK_TEMPERATURE, "01 03 03 O3 00 01 74 4E", RESISTANCE]],
  ["no request", [RESISTANCE]],
  ["an unanswered McShane request", ["*62010000000049", "*6205000000004d", "*000000fae7^"]],
  ["a damaged McShane request", ["*62010000000049", "*6205000000004e", "*0000000989^"]],
  [
    "replies that run one behind",
    [ASK_TEMPERATURE, ASK_RESISTANCE, TEMPERATURE, ASK_TEMPERATURE, RESISTANCE, TEMPERATURE],
  ],
])("after %s a reply gets no names", async (_, capture) => {
  expect(await named(capture, capture[0][0] === "*" ? TC : {})).toEqual([]);
  expect((await frames(capture)).at(-1)).toMatchObject({
    kind: "reply",
    note: expect.stringContaining("request"),
  });
});

test.each([
  ["a retry", [ASK_RESISTANCE, ASK_RESISTANCE, RESISTANCE]],
  ["a doubtful exchange", [ASK_RESISTANCE, ASK_TEMPERATURE, TEMPERATURE, ASK_RESISTANCE, RESISTANCE]],
  [
    "a request long expired",
    [`10:00:00.000 ${ASK_TEMPERATURE}`, `10:00:02.000 ${ASK_RESISTANCE}`, `10:00:02.040 ${RESISTANCE}`],
  ],
  ["idle-line bytes", [ASK_RESISTANCE, `00 FF ${RESISTANCE} 00 00 00`]],
])("after %s a reply is named", async (_, capture) => {
  expect(await named(capture)).toEqual(["resistance"]);
});

test("Modbus TCP replies are matched by transaction", async () => {
  const capture = [
    "0001 0000 0006 0103 0300 0001",
    "0002 0000 0006 0103 0303 0001",
    "0002 0000 0005 0103 02002b",
    "0001 0000 0005 0103 020098",
  ];
  expect(await named(capture)).toEqual(["resistance", "temperature"]);
});

test("a write that is sent twice is not its own confirmation", async () => {
  const write = readFileSync(fixture("timestamps.txt"), "utf8").split("\n")[2];
  expect(await words([write, write])).toEqual([MODBUS[2], MODBUS[2]]);
});

test("an unreadable line is reported with its number, as plain text", async () => {
  expect(
    await frames([ASK_TEMPERATURE, "", "01 03 2 00 98 and so on, in a longer remark \x1b"]),
  ).toMatchObject([
    { kind: "request" },
    { kind: "unreadable", line: 3, note: expect.stringMatching(/^"01 03 2 00[ -~]*$/) },
  ]);
  await expect(frames({ path: fixture("missing") })).rejects.toMatchObject({ code: "file-failed" });
});
