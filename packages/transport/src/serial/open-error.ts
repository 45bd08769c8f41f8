import { type ErrorCode, type LineSettings, ThermoctlError } from "@thermoctl/core";
import { reasonOf } from "../settings.js";
import type { PortSystem } from "./port.js";

const MOST_PORTS_NAMED = 8;

// The binding gives only text: the C library's on POSIX; on Windows its own, or a system error number.
const MISSING =
  /No such (file|device)|Device not configured|Not a directory|not found|does not exist|code (3|433|1167)$/i;
const BUSY = /Cannot lock port|resource busy|Access denied|is locked|code (32|170)$/i;
const FORBIDDEN = /Permission denied|Operation not permitted/i;
const NOT_SERIAL = /Inappropriate ioctl|Not a tty|not supported by device|Is a directory|GetCommState/i;
const BAD_SETTINGS = /SetCommState|while setting custom baud|IOSSIOSPEED|baud rate of .* not supported/i;

/** Turns the binding's account of a failed open into a cause and a remedy. */
export async function openError(
  system: PortSystem,
  path: string,
  line: LineSettings,
  cause: unknown,
): Promise<ThermoctlError> {
  const error = (code: ErrorCode, message: string) => new ThermoctlError(code, message, { cause });
  const reason = reasonOf(cause);
  // The path is the user's text, and must not be taken for the system's.
  const says = (pattern: RegExp) => pattern.test(reason.replace(`open ${path}`, ""));

  if (/native build|Cannot find module|\.node\b/.test(reason) && !reason.includes(path)) {
    return error(
      "port-failed",
      `The serial port driver did not load (${reason}). Install thermoctl again on this computer.`,
    );
  }
  if (says(MISSING)) return error("port-missing", `${path} does not exist. ${await choices(system)}`);
  if (says(BUSY)) {
    return error(
      "port-busy",
      `${path} is in use. Close the program that has it open, such as a terminal, the vendor's software or another thermoctl.`,
    );
  }
  if (says(FORBIDDEN)) {
    return error(
      "port-forbidden",
      `You have no permission to open ${path}. Join its group, usually with "sudo usermod -aG dialout $USER", then log in again.`,
    );
  }
  if (says(NOT_SERIAL)) return error("port-failed", `${path} is not a serial port. ${await choices(system)}`);
  if (says(BAD_SETTINGS)) {
    const format = `${line.dataBits}${line.parity.charAt(0).toUpperCase()}${line.stopBits}`;
    return error(
      "port-failed",
      `${path} refused ${line.baudRate} baud, ${format} (${reason}). Check the adapter's driver, or use another adapter or rate.`,
    );
  }
  return error(
    "port-failed",
    `${path} cannot be opened (${reason}). Check that it is the adapter's port, and plug the adapter in again.`,
  );
}

async function choices(system: PortSystem): Promise<string> {
  const ports = await system.list().catch(() => undefined);
  if (!ports) return "Check the name, and that the adapter is plugged in.";
  if (ports.length === 0)
    return "No serial port was found: plug the adapter in, and check that its driver is installed.";
  const named = ports
    .slice(0, MOST_PORTS_NAMED)
    .map(({ path, manufacturer }) => (manufacturer ? `${path} (${manufacturer})` : path));
  const more = ports.length > named.length ? ` and ${ports.length - named.length} more` : "";
  return `Plug the adapter in, or use a port that is here: ${named.join(", ")}${more}.`;
}
