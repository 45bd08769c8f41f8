// Editing a value and sending a command.
import {
  type Device,
  findCommand,
  findRegister,
  type Input,
  parseValue,
  ThermoctlError,
} from "@thermoctl/core";
import type { Hazard, RegisterDefinition } from "@thermoctl/registers";
import type { Verdict } from "../dialogs/dialogs.js";
import { type Change, isRefusal } from "../plant/heating.js";
import type { Monitor } from "../plant/monitor.js";
import { settingsShown } from "../plant/polling.js";
import { showValue } from "../plant/words.js";
import { rangeOf } from "../screens/parameters.js";
import type { Session } from "../session.js";

/** These make RAM and EEPROM the same. */
const SETTLES_MEMORY = ["save", "load", "masterReset"];
const LARGE_STEP_DEGREES = 100;
const STORES_WRITES = "eepromWriteEnabled";

function oldValue(monitor: Monitor, register: RegisterDefinition): string {
  const known = monitor.known(register.name);
  return known ? showValue(register, known.reading) : "unknown";
}

function changeInWords(monitor: Monitor, register: RegisterDefinition, input: Input): string {
  const value =
    typeof input === "object"
      ? input
      : { value: input, unit: monitor.known(register.name)?.reading.unit ?? register.unit };
  return `${oldValue(monitor, register)} → ${showValue(register, value as { value: Exclude<Input, object> })}`;
}

/** All that can be told while the user types. The write checks it again against the controller. */
export function checkTyped(monitor: Monitor, register: RegisterDefinition, typed: string): Verdict {
  if (typed.trim() === "") return { ok: false, message: `Type a value from ${rangeOf(monitor, register)}.` };
  try {
    const input = parseValue(register, typed);
    const limit = monitor.model.registers[register.limit ?? ""];
    const most = limit && monitor.known(limit.name)?.reading;
    if (limit && most && Number(typeof input === "object" ? input.value : input) > Number(most.value)) {
      return { ok: false, message: `That is above ${limit.name}, which is ${showValue(limit, most)}.` };
    }
    return { ok: true, message: changeInWords(monitor, register, input) };
  } catch (error) {
    if (!(error instanceof ThermoctlError)) throw error;
    return {
      ok: false,
      message: register.role === "secret" ? `Use ${rangeOf(monitor, register)}.` : error.message,
    };
  }
}

async function askValue(
  { dialogs }: Session,
  monitor: Monitor,
  register: RegisterDefinition,
): Promise<Input | undefined> {
  const title = `${monitor.name}: ${register.name}`;
  const text = [`${register.label} (${register.id}). Now ${oldValue(monitor, register)}.`];
  if (register.type === "number") {
    const check = (typed: string) => checkTyped(monitor, register, typed);
    const typed = await dialogs.input(title, text, check, { secret: register.role === "secret" });
    return typed === undefined ? undefined : parseValue(register, typed);
  }
  const codes = Object.entries(register.codes ?? {}).sort(([, a], [, b]) => a.code - b.code);
  const choices: (readonly [string, Input])[] =
    register.type === "switch"
      ? [
          ["off", false],
          ["on", true],
        ]
      : codes.map(([name, { label }]) => [`${name.padEnd(20)} ${label}`, name]);
  const present = choices.findIndex(([, value]) => value === monitor.known(register.name)?.reading.value);
  return dialogs.choose(title, text, choices, Math.max(0, present));
}

async function agreed(
  { dialogs, plant }: Session,
  monitor: Monitor,
  change: Change,
  what: string,
  hazard: Hazard | undefined,
) {
  if (!hazard) return true;
  const undone = plant.heating.willUndo(monitor, change);
  const after = undone
    ? "It is switched off again when the dashboard quits."
    : "The dashboard has no way to switch it off.";
  const text = [what, hazard.reason, ...(hazard.kind === "heating" ? [after] : [])];
  return dialogs.confirm(
    `${monitor.name}: ${change.name}`,
    text,
    change.value === undefined ? "Send" : "Write",
  );
}

/** What is allowed, and yet more likely a slip. Few registers have a known range to catch one. */
function doubtAbout(monitor: Monitor, register: RegisterDefinition, input: Input): string | undefined {
  const before = monitor.known(register.name)?.reading;
  const value = typeof input === "object" ? input.value : input;
  if (
    value !== before?.value &&
    Object.values(monitor.model.registers).some(({ unitFrom }) => unitFrom === register.name)
  ) {
    return "The stored setpoint may keep its number, so that 77 °F becomes 77 °C. Switch the output off first.";
  }
  const isJump =
    /^(°[CF]|deg)$/.test(register.unit ?? "") &&
    Math.abs(Number(value) - Number(before?.value ?? 0)) > LARGE_STEP_DEGREES;
  return isJump ? "That is a large step. Check the decimal mark." : undefined;
}

/** Whether a power cut would undo a write that was just made. */
export function noteWritten(monitor: Monitor, name: string, raw?: number): void {
  const volatile = "save" in monitor.model.commands || monitor.known(STORES_WRITES)?.reading.value === false;
  monitor.writes++;
  if (volatile && monitor.model.registers[name]?.role !== "control") monitor.unsaved.set(name, raw);
  else monitor.unsaved.delete(name);
}

export async function editParameter(session: Session, monitor: Monitor, name: string): Promise<void> {
  const { plant, dialogs } = session;
  const { model } = monitor;
  const device = monitor.device as Device;
  const register = findRegister(model, name);
  const related = [name, register.limit ?? "", STORES_WRITES].filter((each) => each in model.registers);
  // The old value and its limit must be today's, not those of when the list was read.
  await dialogs.during(`${monitor.name}: ${name}`, ({ signal }) => plant.refresh(monitor, related, signal));
  const value = await askValue(session, monitor, register);
  if (value === undefined) return;
  const words = `${name}: ${changeInWords(monitor, register, value)}`;
  if (!(await agreed(session, monitor, { name, value }, words, device.writeHazard(name, value)))) return;
  const doubt = doubtAbout(monitor, register, value);
  if (doubt && !(await dialogs.confirm(`${monitor.name}: ${name}`, [words, doubt], "Write"))) return;
  const result = await dialogs
    .during(`Writing ${name}`, ({ signal }) =>
      plant.heating.during(monitor, { name, value }, () =>
        device.write(name, value, { signal, confirm: true }),
      ),
    )
    .catch((error: unknown) => {
      if (!isRefusal(error)) {
        // It may hold either value now.
        monitor.forget([name]);
        noteWritten(monitor, name);
      }
      throw error;
    });
  const { id, raw, unit, confirmedBy, notes } = result;
  // A new mode or unit changes what other values mean.
  const dependents = Object.values(model.registers).filter(
    ({ mode, unitFrom }) => mode?.register === name || unitFrom === name,
  );
  const stale = dependents.filter(({ table }) => table !== "runtime").map((each) => each.name);
  monitor.forget(stale);
  noteWritten(monitor, name, raw);
  monitor.take({ [name]: { id, value: result.value, raw, ...(unit && { unit }) } }, plant.clock.now());
  const text = [
    `${words}, ${confirmedBy === "read-back" ? "read back" : "confirmed by echo"}.`,
    ...notes,
  ].join(" ");
  plant.journal.log(monitor.name, "write", text);
  session.notify(text);
  await plant.refresh(monitor, stale).catch(() => {});
}

export async function runCommand(session: Session, monitor: Monitor, name: string): Promise<void> {
  const { plant, dialogs } = session;
  const device = monitor.device as Device;
  const { label } = findCommand(monitor.model, name);
  const hazard = device.commandHazard(name);
  if (!(await agreed(session, monitor, { name }, `${label}.`, hazard))) return;
  await dialogs.during(`Sending ${name}`, ({ signal }) =>
    plant.heating.during(monitor, { name }, () => device.run(name, { signal, confirm: true })),
  );
  if (SETTLES_MEMORY.includes(name)) monitor.unsaved.clear();
  plant.journal.log(monitor.name, "write", `Command ${name}: ${label}`);
  session.notify(`${label}: done.`);
  if (hazard?.kind !== "erase") return;
  monitor.forget(
    Object.values(monitor.model.registers).flatMap((each) => (each.table === "runtime" ? [] : each.name)),
  );
  // The unit may be busy for a while, and the regular poll tries again.
  await plant.refresh(monitor, settingsShown(monitor)).catch(() => {});
}
