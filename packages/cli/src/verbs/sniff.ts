import { ThermoctlError, type Transport } from "@thermoctl/core";
import { sniff } from "@thermoctl/maintenance";
import { type AddressSettings, fromAddress } from "@thermoctl/transport";
import { isSimulated, planLines, portOf, settingsOf } from "../connection/plan.js";
import { DONE } from "../exit.js";
import { FrameReport, type KnownDevice, knownDevices } from "../line/frames.js";
import { print, tell } from "../terminal/output.js";
import type { ConnectionFlags } from "../usage/flags.js";
import { misuse } from "../usage/values.js";
import type { Action } from "../usage/verb.js";

interface SniffFlags extends ConnectionFlags {
  readonly count?: number;
}

const USUAL_BAUD_RATE = 9600;
const HINT_AFTER_MS = 5000;

async function lineOf(flags: SniffFlags) {
  if (flags.config === undefined)
    return { ...settingsOf(flags), port: portOf(flags), devices: await knownDevices(flags) };
  const [line, ...others] = await planLines(flags);
  if (line && others.length === 0) return line;
  throw misuse(
    `${flags.config} has several lines, and sniff listens to one. Choose its units with --device.`,
  );
}

async function simulated(devices: readonly KnownDevice[], signal: AbortSignal): Promise<Transport> {
  const { exampleDevices, simulatePlc } = await import("../connection/simulation.js");
  const placed = devices.flatMap(({ model, address }) =>
    address === undefined || address === model.addresses.broadcast ? [] : [{ model, address }],
  );
  return simulatePlc(placed.length > 0 ? placed : exampleDevices(devices[0]?.model), signal);
}

/** A port opens with RTS and DTR on, which makes some converters hold the line. So both go off, where it has them. */
function quietPort(port: string, settings: AddressSettings): Transport {
  const plain = fromAddress(port, settings);
  if (plain.gateway || settings.direction) return plain;
  const lowered = fromAddress(port, { ...settings, direction: "rts+dtr" });
  const fallBack = (error: unknown) => error instanceof ThermoctlError && error.code === "port-failed";
  return {
    ...plain,
    connect: (listener) =>
      lowered
        .connect(listener)
        .catch((error) => (fallBack(error) ? plain.connect(listener) : Promise.reject(error))),
  };
}

export const run: Action<SniffFlags> = async (_args, flags, signal) => {
  const { port, devices, direction, ...line } = await lineOf(flags);
  const usual = devices[0]?.model.line;
  const baudRate = line.baudRate ?? usual?.baudRate ?? USUAL_BAUD_RATE;
  const transport = isSimulated(port)
    ? await simulated(devices, signal)
    : quietPort(port, { ...usual, baudRate, stopBits: line.stopBits ?? usual?.stopBits, direction });
  const report = new FrameReport(devices, flags.json);
  const rate = transport.gateway ? "" : ` at ${transport.line?.baudRate ?? baudRate} baud`;
  const onLink = (status: "open" | "lost") =>
    tell(
      status === "open"
        ? `Listening on ${transport.name}${rate}. Nothing is sent. Ctrl-C stops.`
        : `${transport.name} was lost. Waiting for it to come back.`,
    );
  const hint = setTimeout(() => {
    if (report.counts.request + report.counts.reply > 0) return;
    tell(
      report.counts.noise + report.counts.damaged > 0
        ? "Bytes arrive, but no valid frame. Try another --baud, or swap the A and B wires."
        : "Nothing heard yet. Check the wires, and that the PLC is polling. A converter that draws its power from RTS or DTR needs --direction auto.",
    );
  }, HINT_AFTER_MS);
  try {
    for await (const frame of sniff(transport, { devices, signal, onLink })) {
      await print(report.lineFor(frame));
      if (report.frames === flags.count) break;
    }
  } finally {
    clearTimeout(hint);
  }
  tell(report.summary());
  return DONE;
};
