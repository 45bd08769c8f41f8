// These run the built package in a process of its own, where nothing else wakes the event loop.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { chmodSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { device, REPLY } from "./harness.js";

/** Runs a program, which must exit by itself. */
function run(program: string, address = "") {
  const prelude = `
    import { fromAddress, listPorts } from "@thermoctl/transport";
    const port = (settings) => fromAddress(${JSON.stringify(address)}, { baudRate: 9600, ...settings });
    const deaf = { data() {}, lost() {} };`;
  return promisify(execFile)(
    process.execPath,
    ["--expose-gc", "--input-type=module", "-e", prelude + program],
    {
      cwd: new URL("..", import.meta.url),
      env: { PATH: "" },
      timeout: 30_000,
    },
  );
}

test.each([
  ["the system's port", "undefined"],
  ["a binding", '(await import("@serialport/bindings-cpp")).autoDetect()'],
])("a program that only listens to %s is woken by each frame, then exits", async (_, binding) => {
  const far = await device();
  const running = run(
    `let wake;
    const connection = await port({ binding: ${binding} }).connect({ ...deaf, data: () => wake() });
    for (let frame = 0; frame < 100; frame++) {
      await new Promise((resolve) => { wake = resolve; process.stdout.write("."); });
    }
    await connection.close();`,
    far.path,
  );
  running.child.stdout?.on("data", () => void far.write(REPLY));
  expect((await running).stdout).toHaveLength(100);
  expect(far.received).toEqual([]);
});

test("a program exits after an unplug, with no close", async () => {
  const far = await device();
  const running = run(
    `const error = await new Promise((lost) => port().connect({ ...deaf, lost }).then(() => console.error("open")));
    console.log(error.code);`,
    far.path,
  );
  running.child.stderr?.once("data", far.unplug);
  expect((await running).stdout).toBe("port-lost\n");
});

test("a connection keeps receiving when earlier ones are garbage collected", async () => {
  const far = await device();
  far.onData(far.write);
  const { stdout } = await run(
    `for (let count = 0; count < 5; count++) await (await port().connect(deaf)).close();
    const connection = await port().connect({ ...deaf, data(bytes) { console.log(bytes.join()); connection.close(); } });
    for (let count = 0; count < 3; count++) await new Promise((resolve) => setTimeout(resolve, 10, gc()));
    await connection.write(Uint8Array.of(42));`,
    far.path,
  );
  expect(stdout).toBe("42\n");
});

test("a program exits after closing a gateway that keeps its own side open", async () => {
  const server = createServer({ allowHalfOpen: true }, (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const { stdout } = await run(
    `await (await port({ connectTimeoutMs: 600000 }).connect(deaf)).close(); console.log("closed");`,
    `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`,
  );
  expect(stdout).toBe("closed\n");
});

test("a user without permission is told about the dialout group", async () => {
  const far = await device();
  chmodSync(far.path, 0);
  const { stdout } = await run(
    `// Root may open anything, so it steps down, once a first failure has loaded the code.
    await fromAddress("/nowhere", { baudRate: 9600 }).connect(deaf).catch(() => {});
    if (process.getuid() === 0) process.setuid(65534);
    await port().connect(deaf).catch((error) => console.log(error.code, error.message));`,
    far.path,
  );
  expect(stdout).toMatch(/^port-forbidden .*dialout/);
});

test("ports are listed without udevadm", async () => {
  const { stdout } = await run("console.log(JSON.stringify(await listPorts()))");
  const ports: unknown[] = JSON.parse(stdout);
  const port = expect.objectContaining({
    path: expect.stringMatching(/^\/dev\//),
    aliases: expect.any(Array),
  });
  expect(ports).toEqual(ports.map(() => port));
});
