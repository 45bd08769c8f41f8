import type { TrafficEvent } from "@thermoctl/core";
import { modbusRtu, modbusTcp } from "@thermoctl/core/codecs";
import type { ModelDefinition, Protocol } from "@thermoctl/registers";
import { iscInterpreter } from "./isc.js";
import { mcshaneInterpreter } from "./mcshane.js";
import type { Interpreter, ModelAt } from "./meaning.js";
import { modbusInterpreter } from "./modbus.js";
import { summarize } from "./wording.js";

export interface DecodeOptions {
  /** The models on the line. One without an address stands for every unit that speaks its protocol. */
  readonly devices: readonly { readonly model: ModelDefinition; readonly address?: number | undefined }[];
  /** Modbus frames carry a TCP header in place of the CRC. */
  readonly modbusTcp?: boolean | undefined;
}

export function modelsOf({ devices }: DecodeOptions, protocol: Protocol): ModelAt {
  const own = devices.filter(({ model }) => model.protocol === protocol);
  const isForAll = (model: ModelDefinition, address: number | undefined) =>
    address === undefined || address === model.addresses.broadcast;
  return (address) =>
    (
      own.find((device) => device.address === address) ??
      own.find((device) => device.address === undefined || isForAll(device.model, address))
    )?.model;
}

export function interpreterOf(options: DecodeOptions, protocol: Protocol): Interpreter {
  const modelAt = modelsOf(options, protocol);
  if (protocol === "modbus") return modbusInterpreter(options.modbusTcp ? modbusTcp : modbusRtu, modelAt);
  return protocol === "isc" ? iscInterpreter(modelAt) : mcshaneInterpreter(modelAt);
}

const PLAIN_KINDS: Partial<Record<TrafficEvent["kind"], string>> = {
  echo: "the adapter's echo",
  noise: "noise",
  damaged: "damaged reply, dropped",
  stray: "reply to no open request, dropped",
};

/** Returns a function that puts each of a bus's `traffic` events into words. Give it every event, in order. */
export function explainTraffic(options: DecodeOptions): (event: TrafficEvent) => string {
  const readers = (["isc", "mcshane", "modbus"] as const).map((protocol) => ({
    own: interpreterOf(options, protocol),
    foreign: interpreterOf(options, protocol),
    modelAt: modelsOf(options, protocol),
  }));
  return ({ kind, bytes }) => {
    const plain = PLAIN_KINDS[kind];
    if (plain) return plain;
    const who = kind === "foreign" ? "another master: " : "";
    for (const { own, foreign, modelAt } of readers) {
      const meaning = kind === "reply" ? own.reply(bytes) : (who ? foreign : own).request(bytes);
      if (meaning) return who + summarize(meaning, modelAt(meaning.address));
    }
    return `${who}unknown frame`;
  };
}
