import { Bus } from "@thermoctl/core";
import { MockLine } from "@thermoctl/mock";
import { type ModelDefinition, models } from "@thermoctl/registers";
import { DONE } from "../exit.js";
import type { Action } from "../usage/verb.js";
import { watchSources } from "./watch.js";

const SHOWN = ["temperature", "setpoint", "status", "alarm"];

/** One controller of each family, each on its own line. */
function openFamilies() {
  const all: ModelDefinition[] = Object.values(models);
  const families = new Map(all.toReversed().map((model) => [`${model.vendor} ${model.protocol}`, model]));
  return Promise.all(
    [...families.values()].map(async (model) => {
      const line = new MockLine({ paced: true });
      const address = model.addresses.default ?? model.addresses.min;
      const controller = line.add(model, address, { cycle: model.kind === "impulse-sealer" });
      if (model.registers.outputEnabled) controller.set("outputEnabled", true);
      const bus = await Bus.open(line.transport());
      const names = SHOWN.filter((name) => name in model.registers);
      return { name: model.id, model, address, bus, device: bus.device(model, address), names };
    }),
  );
}

export const run: Action<unknown> = async (_args, _flags, signal) => {
  const devices = await openFamilies();
  try {
    if (!process.stdin.isTTY || !process.stdout.isTTY)
      return await watchSources(devices, { count: 5, interval: 700 }, signal);
    // React's development build leaks with every render.
    process.env.NODE_ENV = "production";
    const { showDashboard } = await import("@thermoctl/dashboard");
    await showDashboard(devices, signal);
    return DONE;
  } finally {
    await Promise.all(devices.map(({ bus }) => bus.close()));
  }
};
