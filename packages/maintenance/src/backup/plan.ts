import { type Device, findRegister, type Input } from "@thermoctl/core";
import type { Hazard, ModelDefinition, RegisterDefinition } from "@thermoctl/registers";
import type { JobOptions } from "../job.js";
import type { Backup } from "./backup.js";
import { checkSameModel, type Held, isSame, readHeld, type Setting, show } from "./diff.js";

/** While it is on, a unit without a save command stores each write. */
const STORES_WRITES = "eepromWriteEnabled";

export interface PlanOptions extends JobOptions {
  /** Also restores the address, the baud rate and the other link settings. */
  readonly link?: boolean | undefined;
  /** `false` leaves the values in RAM, where a power cut undoes them. */
  readonly save?: boolean | undefined;
}

export interface RestoreStep {
  readonly name: string;
  readonly id: string;
  /** Absent where the unit does not report it. */
  readonly from?: Setting | undefined;
  readonly to: Setting;
  readonly hazard?: Hazard | undefined;
}

export interface RestorePlan {
  /** In the order of writing. */
  readonly steps: readonly RestoreStep[];
  readonly unchanged: number;
  readonly skipped: readonly { readonly name: string; readonly reason: string }[];
  /** Whether it ends with the model's save command. */
  readonly saves: boolean;
  readonly notes: readonly string[];
}

/** The plan, and the values behind it, which may be secret. */
export interface Prepared {
  readonly plan: RestorePlan;
  readonly writes: Readonly<Record<string, Input>>;
  /** All that the unit should hold afterwards. */
  readonly wanted: Readonly<Record<string, Input>>;
}

const meaningOf = ({ mode, unitFrom }: RegisterDefinition) =>
  [mode?.register, unitFrom].filter((name) => name !== undefined);
const outputsOf = (model: ModelDefinition) =>
  Object.values(model.registers).filter(
    ({ role, off, mode }) => role === "control" && off !== undefined && !mode,
  );

function whySkipped(
  register: RegisterDefinition,
  input: Input,
  held: Held,
  link: boolean,
): string | undefined {
  const { name, role, sinceFirmware } = register;
  if (isSame(register, input, held[name])) return undefined;
  if (role === "control") return "it drives the output, which a restore never switches on";
  if (role === "link" && !link) return "it is a link setting";
  return sinceFirmware && !(name in held) ? `it needs firmware ${sinceFirmware}` : undefined;
}

/** A new mode or unit gives the stored setpoint another meaning at once: 77 °F becomes 77 °C, or full power. */
function switchingOff(model: ModelDefinition, changed: readonly string[], held: Held): Record<string, Input> {
  const sources = Object.values(model.registers).flatMap(meaningOf);
  if (!changed.some((name) => sources.includes(name))) return {};
  const running = outputsOf(model).filter((output) => !isSame(output, output.off, held[output.name]));
  return Object.fromEntries(running.map(({ name, off = false }) => [name, off]));
}

/** Storing is switched on before the writes that it should keep, and off after them. */
function storingOrder(writes: Record<string, Input>): Record<string, Input> {
  const { [STORES_WRITES]: storing, ...rest } = writes;
  if (storing === undefined) return rest;
  return storing ? { [STORES_WRITES]: storing, ...rest } : { ...rest, [STORES_WRITES]: storing };
}

export async function prepare(device: Device, backup: Backup, options: PlanOptions): Promise<Prepared> {
  const { model } = device;
  checkSameModel(backup.model, model);
  const entries = Object.entries(backup.values).map(([name, input]) => ({
    register: findRegister(model, name),
    input,
  }));
  // Checks each value, since a program's own backup has been through no parser.
  for (const { register, input } of entries) device.writeHazard(register.name, input);
  const context = [
    ...outputsOf(model).map(({ name }) => name),
    ...(STORES_WRITES in model.registers ? [STORES_WRITES] : []),
  ];
  const held = await readHeld(
    device,
    [...new Set([...entries.map(({ register }) => register.name), ...context])],
    options,
  );

  const skipped: { name: string; reason: string }[] = [];
  const taken = entries.filter(({ register, input }) => {
    const reason = whySkipped(register, input, held, options.link ?? false);
    if (reason) skipped.push({ name: register.name, reason });
    return !reason && register.role !== "control";
  });
  const differing = taken
    .filter(({ register, input }) => !isSame(register, input, held[register.name]))
    .map(({ register }) => register.name);
  const due = taken.filter(({ register }) =>
    [register.name, ...meaningOf(register)].some((name) => differing.includes(name)),
  );
  const recordOf = (list: typeof entries) =>
    Object.fromEntries(list.map(({ register, input }) => [register.name, input]));
  const off = switchingOff(model, differing, held);
  const writes = storingOrder({ ...off, ...recordOf(due) });

  // A value that stays must still fit under a limit that changes.
  const limited = recordOf(taken.filter(({ register }) => differing.includes(register.limit ?? "")));
  options.onProgress?.({ step: "Checking against the controller's limits" });
  const planned = await device.plan({ ...writes, ...limited }, { signal: options.signal });
  const steps = planned
    .filter(({ name }) => name in writes)
    .map(({ name, id, value, unit, hazard }) => {
      const register = findRegister(model, name);
      const to = show(register, typeof value === "number" && unit ? { value, unit } : value) as Setting;
      return { name, id, from: show(register, held[name]), to, hazard };
    });
  const notes = Object.keys(off).map(
    (name) => `${name} is switched off first, because a mode or unit changes, and stays off.`,
  );
  if (held[STORES_WRITES] === false && writes[STORES_WRITES] !== true && steps.length > 0) {
    notes.push(`${STORES_WRITES} is off, so a power cut undoes these writes.`);
  }
  const saves = "save" in model.commands && options.save !== false;
  return {
    plan: { steps, unchanged: taken.length - due.length, skipped, saves, notes },
    writes,
    wanted: recordOf(taken),
  };
}

/** What `restore` would do. It only reads. */
export async function planRestore(
  device: Device,
  backup: Backup,
  options: PlanOptions = {},
): Promise<RestorePlan> {
  return (await prepare(device.asReadOnly(), backup, options)).plan;
}
