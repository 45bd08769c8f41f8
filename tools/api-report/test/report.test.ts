import { models } from "@thermoctl/registers";
import { expect, test } from "vitest";
import { exitCodes } from "../../../packages/cli/src/exit.js";
import { GROUPS } from "../../../packages/cli/src/usage/program.js";
import { Metrics } from "../../../packages/exporter/src/metrics.js";
import { declarations } from "./declarations.js";

const modelLines = () =>
  Object.values(models).flatMap(({ id, registers, commands }) => [
    `\n## model ${id}\n`,
    ...Object.values(registers).map(({ table, name, id, access, type, unit, codes, hazard }) =>
      [`${table}.${name}`, id, access, type, unit, Object.keys(codes ?? {}).join("|"), hazard && "hazard"]
        .filter(Boolean)
        .join(" "),
    ),
    ...Object.values(commands).map(
      ({ name, id, hazard }) => `command ${name} ${id}${hazard ? " hazard" : ""}`,
    ),
  ]);

const verbLines = () =>
  Object.values(GROUPS)
    .flat()
    .flatMap(({ usage, flags }) => [
      `thermoctl ${usage}`,
      ...flags().map(({ flags, envVar }) => `    ${flags}${envVar ? ` $${envVar}` : ""}`),
    ]);

/** From a sample of every model, in each unit that it can report. */
function metricLines() {
  const devices = Object.values(models).flatMap((model) =>
    ["°C", "deg"].map((degrees) => ({ name: model.id + degrees, model, address: 1, degrees })),
  );
  const line = { port: "", devices };
  const metrics = new Metrics([line], 1000);
  metrics.buses.set(line, { link: {}, counters: { latency: { lastMs: 0 } } });
  for (const device of devices) {
    const polled = Object.values(device.model.registers).filter(
      ({ table, name }) => table === "runtime" || name === "setpoint",
    );
    const readings = polled.map(({ name, unit, unitFrom }) => [
      name,
      { value: 0, unit: unitFrom ? device.degrees : unit },
    ]);
    metrics.take(device, { readings: Object.fromEntries(readings) });
  }
  return metrics
    .registry([])
    .getMetricsAsArray()
    .map(({ name, labelNames }) => `${name}{${labelNames}}`)
    .sort();
}

test("docs/api.txt is up to date (`pnpm api` rewrites it)", async () => {
  const report = [
    "# The public API of thermoctl, written by `pnpm api`. A line that changes or goes may break a user's program.",
    ...declarations(),
    ...modelLines(),
    "\n## verbs and flags\n",
    ...verbLines(),
    "\n## exit codes\n",
    ...Object.entries(exitCodes).map(([code, exit]) => `${code} ${exit}`),
    "\n## metrics of devices and lines\n",
    ...metricLines(),
  ];
  await expect(`${report.join("\n")}\n`).toMatchFileSnapshot("../../../docs/api.txt");
});
