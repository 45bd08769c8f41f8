import { type ModelDefinition, models } from "@thermoctl/registers";

const all: readonly ModelDefinition[] = Object.values(models);

/** For each protocol, the model with the most registers among those that can share a line. */
export const subjects: readonly ModelDefinition[] = [...new Set(all.map(({ protocol }) => protocol))].flatMap(
  (protocol) =>
    all
      .filter((model) => model.protocol === protocol && model.addresses.max > model.addresses.min)
      .sort((a, b) => Object.keys(b.registers).length - Object.keys(a.registers).length)
      .slice(0, 1),
);
