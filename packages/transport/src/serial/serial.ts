import type { BindingInterface } from "@serialport/bindings-cpp";
import { ThermoctlError, type Transport } from "@thermoctl/core";
import { type LineOptions, lineSettings, oneOf, plainName, reasonOf } from "../settings.js";
import { serialConnector } from "./connect.js";
import type { Direction } from "./direction.js";
import type { PortInfo } from "./port.js";
import { portSystem } from "./system.js";

/** Which serial port to open, and how. */
export interface SerialOptions extends LineOptions {
  /** `COM3`, `/dev/ttyUSB0`. */
  readonly path: string;
  /** `auto` by default. */
  readonly direction?: Direction | undefined;
  /** A `serialport` binding to use in place of the system's, such as `@serialport/binding-mock`. */
  readonly binding?: BindingInterface | undefined;
}

/** A serial port. After an unplug it finds its adapter again by serial number, under any name. */
export function serial(options: SerialOptions): Transport {
  const path = plainName("port", options.path, "COM3 or /dev/ttyUSB0");
  const line = lineSettings(options);
  const direction = oneOf("direction", options.direction ?? "auto", ["auto", "rts", "dtr", "rts+dtr"]);
  return {
    name: path,
    line,
    connect: serialConnector(portSystem(options.binding), { path, line, direction }),
  };
}

/** The serial ports of this computer, USB adapters first. */
export async function listPorts(): Promise<PortInfo[]> {
  try {
    return (await portSystem().list()).map(({ socket: _, ...port }) => port);
  } catch (cause) {
    const message = `The serial ports cannot be listed (${reasonOf(cause)}). Name the port yourself, as the system's device list shows it.`;
    throw new ThermoctlError("port-failed", message, { cause });
  }
}
