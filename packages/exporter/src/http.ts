import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { printable, ThermoctlError } from "@thermoctl/core";
import type { Registry } from "prom-client";

export interface MetricsOptions {
  /** Default: loopback. */
  readonly host?: string | undefined;
  /** 0 takes any free port. */
  readonly port: number;
}

function listenError({ code }: NodeJS.ErrnoException, where: string): ThermoctlError {
  const say = (why: string) => printable(`The metrics cannot be served on ${where}: ${why}.`);
  if (code === "EADDRINUSE") return new ThermoctlError("port-busy", say("it is in use. Choose another port"));
  if (code === "EACCES")
    return new ThermoctlError("port-forbidden", say("permission was denied. Choose a port above 1023"));
  return new ThermoctlError(
    "port-failed",
    say(`${code}. Use an address of this computer, and a port up to 65535`),
  );
}

export async function serveMetrics({ host: given, port }: MetricsOptions, collect: () => Registry) {
  // Node would take an empty host to mean every interface.
  const host = given || "127.0.0.1";
  const server = createServer(async ({ method, url }, response) => {
    const answer = (status: number, text: string, type = "text/plain; charset=utf-8") =>
      response.writeHead(status, { "content-type": type, allow: "GET, HEAD" }).end(text);
    if (url?.split("?")[0] !== "/metrics") answer(404, "The metrics are at /metrics.\n");
    else if (method !== "GET" && method !== "HEAD") answer(405, "This server only reads. Use GET.\n");
    else {
      const registry = collect();
      answer(200, await registry.metrics(), registry.contentType);
    }
  });
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw listenError(error as NodeJS.ErrnoException, `${host}:${port}`);
  }
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/metrics`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
