import type { TrafficEvent, Transport } from "@thermoctl/core";
import { type DecodeOptions, explainTraffic, formatFrame } from "@thermoctl/maintenance";
import { tell } from "../terminal/output.js";
import { timeOfDay } from "../terminal/text.js";

const FRAME_WIDTH = 23;

/** `--trace`: one line a frame, on stderr. */
export function tracer(
  devices: DecodeOptions["devices"],
  { gateway }: Transport,
): (event: TrafficEvent) => void {
  const explain = explainTraffic({ devices, modbusTcp: gateway === "modbus-tcp" });
  return (event) => {
    const arrow = event.direction === "sent" ? ">" : "<";
    tell(
      `${timeOfDay(event.time)} ${arrow} ${formatFrame(event.bytes).padEnd(FRAME_WIDTH)}  ${explain(event)}`,
    );
  };
}
