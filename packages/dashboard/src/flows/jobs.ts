// The maintenance jobs, each as a few dialogs.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { type Device, findRegister, parseValue, ThermoctlError } from "@thermoctl/core";
import { toRaw } from "@thermoctl/core/codecs";
import {
  backup,
  type Calibration,
  calibrate,
  checkBackupPath,
  diagnose,
  doubtAboutBar,
  formatDiagnosis,
  type RestorePlan,
  readBackup,
  restore,
  storeReference,
  writeBackup,
} from "@thermoctl/maintenance";
import type { Monitor } from "../plant/monitor.js";
import { settingsShown } from "../plant/polling.js";
import { plural } from "../plant/words.js";
import type { Session } from "../session.js";
import { localTime } from "../view/time.js";
import { checkTyped, noteWritten } from "./change.js";

/** Explorer's "Copy as path" adds quotes, and no shell is here to expand `~`. */
const unquoted = (path: string) =>
  path
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .replace(/^~(?=[/\\])/, homedir);
const fileName = (stem: string, extension: string) =>
  `${stem.replace(/[^\p{L}\p{N}-]+/gu, "-")}-${localTime(new Date()).slice(0, 10)}.${extension}`;

async function askFile({ dialogs }: Session, title: string, typed: string, ifThere: string, ifNot?: string) {
  const check = (path: string) => {
    if (unquoted(path) === "") return { ok: false, message: "Type a file's name." };
    if (existsSync(unquoted(path))) return { ok: true, message: ifThere };
    return { ok: ifNot !== undefined, message: ifNot ?? "There is no such file." };
  };
  const path = await dialogs.input(title, [`In ${process.cwd()}`], check, { typed });
  return path && unquoted(path);
}

function done(session: Session, monitor: Monitor, text: string): void {
  session.plant.journal.log(monitor.name, "job", text);
  session.notify(text);
}

export async function diagnoseUnit(session: Session, monitor: Monitor, device: Device): Promise<void> {
  const title = `Diagnosis of ${monitor.name}`;
  const diagnosis = await session.dialogs.during(title, (options) => diagnose(device, options));
  session.plant.journal.log(monitor.name, "job", `Diagnosis: ${diagnosis.result}`);
  await session.dialogs.report(
    title,
    formatDiagnosis(monitor.model, diagnosis, { width: Math.min(100, session.body.columns - 4) }),
  );
}

function calibrationInWords({
  resistanceOhms,
  previousOhms,
  changePercent,
  resolutionPercent,
  notes,
}: Calibration): string[] {
  const change =
    changePercent === null
      ? ""
      : ` (${changePercent > 0 ? "+" : ""}${changePercent} %, resolution ${resolutionPercent} %)`;
  return [
    `Calibrated. Resistance ${resistanceOhms} Ω, reference ${previousOhms === null ? "none" : `${previousOhms} Ω`}${change}.`,
    ...notes,
  ];
}

export async function calibrateBand(session: Session, monitor: Monitor, device: Device): Promise<void> {
  const { dialogs, plant } = session;
  const title = `Calibrate ${monitor.name}`;
  const register = findRegister(monitor.model, "calibrationTemperature");
  const check = (typed: string) =>
    typed.trim() === ""
      ? { ok: true, message: "Empty keeps the stored one." }
      : checkTyped(monitor, register, typed);
  const typed = await dialogs.input(
    title,
    ["The band must be cold. Type the bar's measured temperature, if you have it."],
    check,
  );
  if (typed === undefined) return;
  const temperature = typed === "" ? undefined : Number(parseValue(register, typed));
  const doubt = doubtAboutBar(temperature ?? 0);
  if (doubt && !(await dialogs.confirm(title, [doubt], "Calibrate"))) return;
  const result = await dialogs
    .during(title, (options) => calibrate(device, { ...options, temperature }))
    // It is written first, so also a calibration that fails may have changed it.
    .finally(
      () => temperature !== undefined && noteWritten(monitor, register.name, toRaw(register, temperature)),
    );
  const text = calibrationInWords(result);
  done(session, monitor, text[0] ?? "");
  if (!result.storable) await dialogs.report(title, text);
  else if (
    await dialogs.confirm(
      title,
      [...text, "Store it as the reference? The old one is lost, so do it for a new band only."],
      "Store",
    )
  ) {
    const { referenceOhms } = await dialogs.during(title, (options) =>
      storeReference(device, result, { ...options, confirm: true }),
    );
    done(session, monitor, `The reference is now ${referenceOhms} Ω.`);
  }
  await plant.refresh(monitor, settingsShown(monitor)).catch(() => {});
}

export async function backUp(session: Session, monitor: Monitor, device: Device): Promise<void> {
  const { dialogs } = session;
  const title = `Back up ${monitor.name}`;
  const path = await askFile(
    session,
    title,
    fileName(monitor.name, "yaml"),
    "It exists. You will be asked.",
    "A new file.",
  );
  if (!path) return;
  const replace = existsSync(path);
  if (replace && !(await dialogs.confirm(title, [`${path} exists.`], "Replace"))) return;
  const taken = await dialogs.during(title, async (options) => {
    await checkBackupPath(path, { replace });
    const result = await backup(device, options);
    await writeBackup(path, result, { replace });
    return result;
  });
  const leftOut =
    taken.leftOut.length > 0 ? ` Left out: ${taken.leftOut.map(({ name }) => name).join(", ")}.` : "";
  done(session, monitor, `Saved ${plural(Object.keys(taken.values).length, "value")} to ${path}.${leftOut}`);
}

function planInWords({ steps, unchanged, skipped, saves, notes }: RestorePlan): string[] {
  return [
    `${plural(steps.length, "value")} to write, ${unchanged} the same${saves ? ", then save all its settings to EEPROM" : ""}.`,
    ...steps.flatMap(({ name, hazard }) => (hazard ? [`! ${name}: ${hazard.reason}`] : [])),
    ...notes,
    ...steps.map(({ name, from, to }) => `  ${name.padEnd(28)} ${from?.text ?? "unknown"} → ${to.text}`),
    ...skipped.map(({ name, reason }) => `${name} is left alone: ${reason}.`),
  ];
}

export async function restoreFile(session: Session, monitor: Monitor, device: Device): Promise<void> {
  const { dialogs, plant } = session;
  const title = `Restore ${monitor.name}`;
  const path = await askFile(session, title, "", "Nothing is written before you have seen the plan.");
  if (!path) return;
  const noteAll = (names: readonly string[]) => {
    monitor.forget(names);
    for (const name of names) noteWritten(monitor, name);
  };
  try {
    const { written, saved } = await dialogs.during(title, async (options) => {
      const confirm = (plan: RestorePlan) => dialogs.confirm(title, planInWords(plan), "Restore");
      return restore(device, await readBackup(path, { model: monitor.model }), { ...options, confirm });
    });
    noteAll(written);
    if (saved) monitor.unsaved.clear();
    done(
      session,
      monitor,
      `Restored ${plural(written.length, "value")} from ${path}${saved ? ", and saved to EEPROM" : ""}.`,
    );
  } catch (error) {
    if (error instanceof ThermoctlError && error.code === "needs-confirmation") return;
    if (error instanceof ThermoctlError) noteAll(error.written);
    throw error;
  }
  await plant.refresh(monitor, settingsShown(monitor)).catch(() => {});
}

export async function toggleRecording(session: Session): Promise<void> {
  const { recorder, monitors } = session.plant;
  const stopped = await recorder.stop();
  if (stopped) return session.notify(stopped, recorder.failure ? "fault" : "good");
  const path = await askFile(
    session,
    "Record",
    fileName("readings", "csv"),
    "It exists: rows are added if its columns match.",
    "A new file.",
  );
  if (!path) return;
  await session.dialogs.during("Record", () => recorder.start(path, monitors));
  session.notify(`Recording to ${path}.`);
}
