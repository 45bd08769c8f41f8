import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { models } from "@thermoctl/registers";
import { scratchFolder, startProgram, startThermoctl } from "@thermoctl/testing";
import { expect, test, vi } from "vitest";
import { freePort } from "./programs.js";

const PAGE = readFileSync(new URL("../../../docs/plant.md", import.meta.url), "utf8");
const example = (name) => PAGE.split(`\`\`\`yaml\n# ${name}\n`)[1].split("```")[0];

async function serving(lines, more = "") {
  const config = join(scratchFolder(), "plant.yaml");
  writeFileSync(config, JSON.stringify({ lines }));
  const server = startThermoctl(`serve --config ${config} --metrics 0 ${more}`);
  return (await server.until(/(?<=http:\/\/)\S+(?=\/metrics)/, "stderr"))[0];
}

test("promtool accepts the metrics of every model", async () => {
  const lines = Object.values(models).map(({ id, addresses }) => ({
    port: "mock://",
    devices: [{ name: `"${id}" \\ /+#é`, model: id, address: addresses.min }],
  }));
  const target = await serving(lines, `--mqtt mqtt://127.0.0.1:${await freePort()}`);
  const input = await vi.waitFor(async () => {
    const text = await (await fetch(`http://${target}/metrics`)).text();
    expect(text.match(/^thermoctl_up.* 1$/gm)).toHaveLength(lines.length);
    return text;
  }, 30_000);
  expect(await startProgram("promtool", ["check", "metrics"], { input }).ended).toEqual({
    code: 0,
    stdout: "",
    stderr: "",
  });
});

test("Prometheus scrapes two PCs with the manual's set-up, answers across both, and raises its alerts", async () => {
  const targets = [];
  for (const [name, fault] of [
    ["hall-1", "power-cycle=0,for=600s,unit=2"],
    ["hall-2", "alarm=69,unit=2"],
  ]) {
    const [port] = await startThermoctl(`mock -m thermosald-isx -a 1,2 --listen 0 --fault ${fault}`).until(
      /tcp:\S+(?=\n)/,
    );
    const devices = [1, 2].map((address) => ({
      name: `${name}/${address}`,
      model: "thermosald-isx",
      address,
    }));
    targets.push(await serving([{ port, devices }]));
  }
  const cwd = scratchFolder();
  const scrapes = example("prometheus.yml").replace(/targets: .*/, `targets: ${JSON.stringify(targets)}`);
  writeFileSync(join(cwd, "rules.yml"), example("rules.yml"));
  writeFileSync(
    join(cwd, "prometheus.yml"),
    `global: { scrape_interval: 1s, evaluation_interval: 1s }\nrule_files: [rules.yml]\n${scrapes}`,
  );
  const address = `127.0.0.1:${await freePort()}`;
  startProgram(
    "prometheus",
    ["--config.file=prometheus.yml", "--storage.tsdb.path=data", `--web.listen-address=${address}`],
    { cwd },
  );
  const query = async (text) =>
    (await (await fetch(`http://${address}/api/v1/query?query=${encodeURIComponent(text)}`)).json()).data
      .result;
  await vi.waitFor(
    async () => {
      expect((await query("sum(thermoctl_setpoint_celsius)"))[0].value[1]).toBe(String(3 * 180));
      const alerts = (await query("ALERTS")).map(({ metric }) => `${metric.alertname} ${metric.device}`);
      expect(alerts.sort()).toEqual(["ControllerDown hall-1/2", "ControllerFault hall-2/2"]);
    },
    { timeout: 50_000, interval: 500 },
  );
});
