import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tc3625Rs485, thermosaldIsc, thermosaldIsx } from "@thermoctl/registers";
import { rig, scratchFolder, startProgram, thermoctl } from "@thermoctl/testing";
import { expect, test } from "vitest";
import { freePort, untilListening } from "./programs.js";

test.each([thermosaldIsx, thermosaldIsc, tc3625Rs485])(
  "$id is read, written and watched through ser2net",
  async (model) => {
    const { pty, controller } = await rig(model, 3, { values: { temperature: 31 } });
    const port = await freePort();
    const config = join(scratchFolder(), "ser2net.yaml");
    writeFileSync(
      config,
      [
        "connection: &line",
        `  accepter: tcp,127.0.0.1,${port}`,
        `  connector: serialdev(nouucplock),${pty.path},${model.line.baudRate}n8${model.line.stopBits},local`,
        "  options: { kickolduser: true }",
      ].join("\n"),
    );
    startProgram("/usr/sbin/ser2net", ["-n", "-c", config]);
    await untilListening(port);
    const at = `-p tcp://127.0.0.1:${port} -m ${model.id} -a 3`;
    expect(await thermoctl(`write setpoint=42 ${at}`)).toMatchObject({ code: 0 });
    expect(controller.get("setpoint")).toBe(42);
    expect(JSON.parse((await thermoctl(`read --json ${at}`)).stdout).values.temperature.value).toBe(31);
    expect((await thermoctl(`watch --count 5 --interval 0 ${at}`)).stderr).toContain("5 samples, 5 good");
  },
);
