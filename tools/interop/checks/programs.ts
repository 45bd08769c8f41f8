import { once } from "node:events";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { scratchFolder, startProgram } from "@thermoctl/testing";
import { vi } from "vitest";

/** Debian's pymodbus is installed for this Python, which need not be the first on the PATH. */
export const PYTHON = "/usr/bin/python3";

/** Two serial devices joined by socat. */
export async function socatCable() {
  const folder = scratchFolder();
  const paths = [join(folder, "a"), join(folder, "b")];
  const socat = startProgram("socat", ["-d", "-d", ...paths.map((path) => `pty,raw,echo=0,link=${path}`)]);
  await socat.until(/starting data transfer loop/, "stderr");
  return paths;
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export const untilListening = (port) =>
  vi.waitFor(
    async () => {
      const socket = connect(port, "127.0.0.1");
      await once(socket, "connect").finally(() => socket.destroy());
    },
    { timeout: 30_000 },
  );
