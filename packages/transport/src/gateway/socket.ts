import { connect, type Socket } from "node:net";
import { type Connection, ThermoctlError, type TransportListener } from "@thermoctl/core";
import { supervise } from "../connection.js";
import { reasonOf } from "../settings.js";

interface Endpoint {
  readonly name: string;
  readonly host: string;
  readonly port: number;
  readonly timeoutMs: number;
}

// Finds a gateway that lost power while the line was idle, and keeps firewalls from forgetting us.
const KEEP_ALIVE_MS = 10_000;

export async function connectSocket(endpoint: Endpoint, listener: TransportListener): Promise<Connection> {
  const socket = await dial(endpoint).catch((cause) => {
    throw connectError(endpoint, cause);
  });
  const remedy = "Check the gateway's power and network, and that no other program has taken its connection.";
  return supervise({ name: endpoint.name, remedy }, listener, ({ data, failed }) => {
    socket.on("data", (bytes) => data(new Uint8Array(bytes)));
    socket.on("error", failed);
    socket.on("end", () => failed(new Error("the gateway closed the connection")));
    return {
      write: (bytes) =>
        new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve()))),
      release: async () => void socket.destroy(),
    };
  });
}

function dial({ host, port, timeoutMs }: Endpoint): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const socket = connect({
      host,
      port,
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: KEEP_ALIVE_MS,
    });
    const timer = setTimeout(() => {
      socket.destroy(Object.assign(new Error("timed out"), { code: "ETIMEDOUT" }));
    }, timeoutMs);
    socket.on("error", (error) => {
      clearTimeout(timer);
      reject(error);
    });
    socket.on("connect", () => {
      clearTimeout(timer);
      resolve(socket);
    });
  });
}

export function connectError({ name, host, port, timeoutMs }: Endpoint, cause: unknown): ThermoctlError {
  const missing = (message: string) => new ThermoctlError("port-missing", message, { cause });
  switch (cause instanceof Error && "code" in cause && cause.code) {
    case "ECONNREFUSED":
      return missing(
        `${name} refused the connection. Check that the gateway is a TCP server on port ${port}, and that no other program is connected to it.`,
      );
    case "ENOTFOUND":
    case "EAI_AGAIN":
    case "EAI_FAIL":
      return missing(`The host ${host} was not found. Check its spelling, or use the gateway's IP address.`);
    case "ETIMEDOUT":
      return missing(
        `${name} did not accept a connection within ${timeoutMs} ms. Check the gateway's power, cable and IP address, and any firewall.`,
      );
    case "EHOSTUNREACH":
    case "EHOSTDOWN":
    case "ENETUNREACH":
    case "EADDRNOTAVAIL":
      return missing(
        `${name} cannot be reached. Check that the gateway is on, and on this computer's network.`,
      );
    case "EACCES":
    case "EPERM":
      return new ThermoctlError("port-forbidden", `This computer blocks ${name}. Allow it in the firewall.`, {
        cause,
      });
    default:
      return new ThermoctlError(
        "port-failed",
        `Cannot connect to ${name} (${reasonOf(cause)}). Check the address and the network.`,
        { cause },
      );
  }
}
