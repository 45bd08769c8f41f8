import { listPorts } from "@thermoctl/transport";
import { DONE } from "../exit.js";
import { print, printJson, tell } from "../terminal/output.js";
import { columns } from "../terminal/text.js";
import type { CommonFlags } from "../usage/flags.js";
import type { Action } from "../usage/verb.js";

export const run: Action<CommonFlags> = async (_args, flags) => {
  const ports = await listPorts();
  if (flags.json) await printJson(ports);
  else if (ports.length === 0)
    tell("No serial port was found. Plug in the adapter, and check that its driver is installed.");
  else {
    const rows = ports.map(({ path, manufacturer, serialNumber, vendorId, productId, aliases }) => [
      path,
      manufacturer ?? "-",
      vendorId ? `${vendorId}:${productId}` : "-",
      serialNumber ?? "-",
      aliases.join(" "),
    ]);
    await print(...columns([["port", "maker", "USB id", "serial number", "also"], ...rows]));
  }
  return DONE;
};
