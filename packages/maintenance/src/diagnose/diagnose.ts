import type { Device, Readings } from "@thermoctl/core";
import { ThermoctlError } from "@thermoctl/core";
import type { JobOptions } from "../job.js";
import type { Drift, DriftOptions } from "../sealing/drift.js";
import { checkNumber, readCarefully } from "../sealing/readings.js";
import type { Finding } from "./finding.js";
import { judgeLine, type LineQuality, measureLine } from "./line-quality.js";
import { examineSealer } from "./sealer.js";
import { examineThermoelectric } from "./thermoelectric.js";

const USUAL_WAIT_MS = 10_000;
const WORST_FIRST = ["problem", "warning", "unknown"] as const;

export interface DiagnoseOptions extends JobOptions, DriftOptions {
  /** How long to wait for a hot band to cool, or to watch a saturated output. Default 10 000. */
  readonly waitMs?: number | undefined;
}

export interface Diagnosis {
  readonly time: Date;
  readonly model: string;
  readonly address: number;
  readonly firmware: string | null;
  /** The worst of the findings. */
  readonly result: Finding["result"];
  readonly findings: readonly Finding[];
  /** What the findings rest on. It never holds a secret. */
  readonly values: Readings;
  /** Sealers only. */
  readonly drift?: Drift;
  readonly line: LineQuality;
}

async function readFirmware(device: Device, signal: AbortSignal | undefined): Promise<string | null> {
  const { id, identity, firmware = [] } = device.model;
  const names = [...(identity ? [identity.register] : []), ...firmware];
  const readings = names.length > 0 ? await readCarefully(device, names, signal) : {};
  if (identity && readings[identity.register]?.raw !== identity.raw)
    throw new ThermoctlError(
      "wrong-model",
      `The unit at address ${device.address} is not a ${id}. Check the address and the model.`,
    );
  return firmware.map((name) => readings[name]?.value).join(".") || null;
}

/** Checks a controller and its line. It only reads, and rejects if the unit cannot be read at all. */
export async function diagnose(controller: Device, options: DiagnoseOptions = {}): Promise<Diagnosis> {
  const { signal, onProgress, waitMs = USUAL_WAIT_MS } = options;
  checkNumber("waitMs", waitMs, 0);
  checkNumber("The drift threshold", options.thresholdPercent, 0);
  const device = controller.asReadOnly();
  const { model, address } = device;
  onProgress?.({ step: "Reading the controller" });
  const firmware = await readFirmware(device, signal);
  const examine = model.kind === "impulse-sealer" ? examineSealer : examineThermoelectric;
  const examination = await examine(device, { ...options, waitMs });
  const line = await measureLine(device, options);
  const findings = [...examination.findings, judgeLine(line)];
  const result = WORST_FIRST.find((level) => findings.some((finding) => finding.result === level)) ?? "ok";
  return { time: new Date(), model: model.id, address, firmware, result, ...examination, findings, line };
}
