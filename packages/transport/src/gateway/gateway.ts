import type { Transport } from "@thermoctl/core";
import { complaint, invalid, type LineOptions, lineSettings, plainName, wholeNumber } from "../settings.js";

/** Where a serial-to-Ethernet gateway is. */
export interface TcpOptions {
  /** A name, or an IPv4 or IPv6 address. */
  readonly host: string;
  readonly port: number;
  /** The gateway's serial side, for timing. It is not sent to the gateway. */
  readonly line?: LineOptions | undefined;
  /** 5000 by default. */
  readonly connectTimeoutMs?: number | undefined;
}

/** Where a Modbus TCP gateway is. */
export interface ModbusTcpOptions extends Omit<TcpOptions, "port"> {
  /** 502 by default. */
  readonly port?: number | undefined;
}

/** A transparent gateway: one that passes the line's bytes on unchanged. */
export function tcp(options: TcpOptions): Transport {
  return gateway("transparent", options);
}

/** A gateway that speaks Modbus TCP, and Modbus RTU on its serial side. */
export function modbusTcp(options: ModbusTcpOptions): Transport {
  return gateway("modbus-tcp", { ...options, port: options.port ?? 502 });
}

function gateway(kind: NonNullable<Transport["gateway"]>, options: TcpOptions): Transport {
  const host = plainName("host", options.host, "192.168.1.20").replace(/^\[(.+)\]$/, "$1");
  if (/[\s/]|^[^:]*:[^:]*$/.test(host)) {
    throw invalid(`${complaint("host", host)}. Give only a name or an IP address, and the port apart.`);
  }
  const port = wholeNumber("TCP port", options.port, 1, 65535);
  const timeoutMs = wholeNumber("connect timeout in ms", options.connectTimeoutMs ?? 5000, 1, 3_600_000);
  const name = `${kind === "transparent" ? "tcp" : kind}://${host.includes(":") ? `[${host}]` : host}:${port}`;
  return {
    name,
    gateway: kind,
    line: options.line && lineSettings(options.line),
    async connect(listener) {
      const { connectSocket } = await import("./socket.js");
      return connectSocket({ name, host, port, timeoutMs }, listener);
    },
  };
}
