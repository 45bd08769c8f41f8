import type { Transport } from "@thermoctl/core";
import { MockLine } from "@thermoctl/mock";
import type { PlannedDevice } from "./plan.js";

/** `mock://`: the controllers that were asked for, at the pace of a real line. They last as long as the command. */
export function simulate(devices: readonly PlannedDevice[]): Transport {
  const line = new MockLine({ paced: true });
  for (const { model, address } of devices) {
    if (address !== model.addresses.broadcast) line.add(model, address);
  }
  return line.transport();
}
