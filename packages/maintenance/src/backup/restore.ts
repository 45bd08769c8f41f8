import { type Device, findRegister, ThermoctlError } from "@thermoctl/core";
import { throwIfAborted } from "../job.js";
import type { Backup } from "./backup.js";
import { isSame, readHeld, show } from "./diff.js";
import { type PlanOptions, type Prepared, prepare, type RestorePlan } from "./plan.js";

export interface RestoreOptions extends PlanOptions {
  /**
   * `true` allows the plan's hazards. A function is shown the plan before the first write, and must
   * return `true` for the restore to go on.
   */
  readonly confirm?: boolean | ((plan: RestorePlan) => boolean | Promise<boolean>) | undefined;
}

export interface RestoreResult extends RestorePlan {
  readonly written: readonly string[];
  readonly saved: boolean;
  /** Where the unit answers now. */
  readonly address: number;
}

async function approve(device: Device, plan: RestorePlan, confirm: RestoreOptions["confirm"]): Promise<void> {
  if (device.readOnly)
    throw new ThermoctlError("read-only", "A restore is not allowed in read-only mode. Nothing was written.");
  const risky = plan.steps.find(({ hazard }) => hazard);
  if (typeof confirm === "function") {
    if ((await confirm(plan)) !== true)
      throw new ThermoctlError("needs-confirmation", "Not confirmed, so nothing was written.");
  } else if (risky && confirm !== true) {
    const message = `Restoring ${risky.name} needs confirming. ${risky.hazard?.reason} Nothing was written: pass { confirm: true } to go ahead.`;
    throw new ThermoctlError("needs-confirmation", message);
  }
}

/** One write can upset another value, so all are read once more before anything is saved. */
async function verify(
  device: Device,
  wanted: Prepared["wanted"],
  names: readonly string[],
  { signal }: PlanOptions,
) {
  const held = await readHeld(device, names, { signal });
  const wrong = names.flatMap((name) => {
    const register = findRegister(device.model, name);
    if (!(name in held) || isSame(register, wanted[name], held[name])) return [];
    return `${name} holds ${show(register, held[name])?.text} instead of ${show(register, wanted[name])?.text}`;
  });
  if (wrong.length > 0) throw new ThermoctlError("mismatch", `After the restore, ${wrong.join(", and ")}.`);
}

function stopped(
  error: ThermoctlError,
  plan: RestorePlan,
  written: readonly string[],
  saved: boolean,
  begun: string | undefined,
): ThermoctlError {
  const open = plan.steps.map(({ name }) => name).filter((name) => !written.includes(name));
  const left = open.filter((name) => name !== begun);
  const message = [
    error.message,
    `Written: ${written.join(", ") || "nothing"}.`,
    left.length < open.length && `Not confirmed, and perhaps written: ${begun}.`,
    left.length > 0 && `Still to write: ${left.join(", ")}.`,
    plan.saves && !saved && "Not saved to EEPROM.",
    "Run the restore again to finish.",
  ];
  const { code, frames, exception } = error;
  return new ThermoctlError(code, message.filter(Boolean).join(" "), {
    frames,
    exception,
    written,
    cause: error,
  });
}

/**
 * Checks the whole backup, writes what differs in a safe order, verifies, and saves. If it stops part-way,
 * the error's `written` lists what was confirmed, and running it again finishes the job.
 */
export async function restore(
  device: Device,
  backup: Backup,
  options: RestoreOptions = {},
): Promise<RestoreResult> {
  const { model } = device;
  const { signal, onProgress } = options;
  const { plan, writes, wanted } = await prepare(device, backup, options);
  await approve(device, plan, options.confirm);

  const isLink = (name: string) => findRegister(model, name).role === "link";
  const isUnit = (name: string) =>
    Object.keys(writes).some((other) => model.registers[other]?.unitFrom === name);
  const names = plan.steps.map(({ name }) => name);
  const written: string[] = [];
  const notes = [...plan.notes];
  const report = (step: string) => onProgress?.({ step, fraction: written.length / (names.length + 1) });
  let unit = device;
  let saved = false;
  let begun: string | undefined;

  async function write(name: string): Promise<void> {
    report(`Writing ${name}`);
    throwIfAborted(signal);
    begun = name;
    const results = await unit.writeMany({ [name]: writes[name] }, { signal, confirm: true });
    written.push(name);
    saved = false;
    if (name === model.addresses.register) unit = unit.at(Number(writes[name]));
    // The restore itself runs the command, and rewrites the values, that such notes ask for.
    const dependents = names
      .map((other) => findRegister(model, other))
      .filter(({ limit, mode }) => limit === name || mode?.register === name);
    if (!findRegister(model, name).appliedBy && !isUnit(name) && dependents.length === 0)
      notes.push(...results.flatMap((result) => result.notes));
  }

  async function save(): Promise<void> {
    if (!plan.saves) return;
    report("Saving to EEPROM");
    await unit.run("save", { signal });
    saved = true;
  }

  try {
    for (const name of names.filter((each) => !isLink(each))) await write(name);
    report("Verifying");
    if (written.length > 0)
      await verify(
        unit,
        wanted,
        Object.keys(wanted).filter((name) => !isLink(name)),
        options,
      );
    // Also when nothing differed: an earlier run may have stopped just before this.
    await save();
    // Last and apart, since the unit may be out of reach afterwards.
    for (const name of names.filter(isLink)) await write(name);
    if (!saved) await save();
  } catch (error) {
    if (!(error instanceof ThermoctlError)) throw error;
    throw stopped(error, plan, [...new Set([...written, ...error.written])], saved, begun);
  }
  return { ...plan, notes, written, saved, address: unit.address };
}
