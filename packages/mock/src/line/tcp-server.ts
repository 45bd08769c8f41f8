import type { Socket } from "node:net";
import { type ErrorCode, ThermoctlError } from "@thermoctl/core";
import { quote } from "../arguments.js";
import type { OpenSession } from "./session.js";
import type { Wire } from "./wire.js";

/** A mock line served on a TCP port. */
export interface MockServer {
  readonly port: number;
  /** Drops its clients and stops listening. */
  close(): Promise<void>;
}

/** A client that has stopped reading is dropped, rather than buffered for without end. */
const MOST_UNSENT_BYTES = 1 << 20;

const FAILURES: Readonly<Record<string, readonly [ErrorCode, string]>> = {
  EADDRINUSE: ["port-busy", "it is in use. Choose another port, or 0 for any free one."],
  EACCES: ["port-forbidden", "permission was denied. Choose a port above 1023."],
};

function explain(error: NodeJS.ErrnoException, host: string, port: number): ThermoctlError {
  const [code, reason] = FAILURES[error.code ?? ""] ?? [
    "port-failed",
    `${error.code ?? "it failed"}. Use an address of this computer, such as 127.0.0.1.`,
  ];
  return new ThermoctlError(code, `Cannot listen on ${quote(`${host}:${port}`)}: ${reason}`, {
    cause: error,
  });
}

export async function serveTcp(
  wire: Wire,
  open: OpenSession,
  host: string,
  wanted: number,
): Promise<MockServer> {
  const { createServer } = await import("node:net");
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    // A client that vanishes is no failure of the mock. `close` follows.
    socket.on("error", () => {});
    // The port stays bound while unplugged, so that no other program can take it meanwhile.
    if (!wire.plugged) return void socket.resetAndDestroy();
    const session = open((bytes) => {
      if (socket.writableLength > MOST_UNSENT_BYTES) socket.destroy();
      else if (socket.writable) socket.write(bytes);
    });
    sockets.add(socket);
    socket.on("data", (bytes) => session.write(bytes));
    socket.on("close", () => {
      sockets.delete(socket);
      session.close();
    });
  });
  await new Promise<void>((resolve, reject) => {
    server.on("error", (error) => reject(explain(error, host, wanted)));
    server.listen(wanted, host, resolve);
  });
  const dropClients = () => {
    for (const socket of sockets) socket.destroy();
  };
  wire.plugWatchers.add(dropClients);
  const address = server.address();
  return {
    port: typeof address === "object" && address ? address.port : wanted,
    close() {
      wire.plugWatchers.delete(dropClients);
      dropClients();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}
