import { type Device, type Input, sleep, systemClock, ThermoctlError } from "@thermoctl/core";
import type { Monitor } from "./monitor.js";
import { messageOf } from "./words.js";

/** Long enough for a replugged adapter to come back, and short enough to wait for. */
const PATIENCE_MS = 4000;
/** The bus keeps silent for 30 s after hearing another master, which may have been a passing one. */
const OTHER_MASTER_PATIENCE_MS = 35_000;
const PAUSE_MS = 300;
/** These fail before a byte of the write is sent, or are the unit's own no. */
const NOT_CARRIED_OUT = [
  "invalid-value",
  "wrong-mode",
  "wrong-model",
  "needs-confirmation",
  "read-only",
  "refused",
];

export const isRefusal = (error: unknown) =>
  error instanceof ThermoctlError && NOT_CARRIED_OUT.includes(error.code);

/** A command, or a register with its value. */
export interface Change {
  readonly name: string;
  readonly value?: Input | undefined;
}

function undoOf({ model, device }: Monitor, { name, value }: Change): Change | undefined {
  if (value === undefined) {
    const undo = model.commands[name]?.undo;
    return undo === undefined ? undefined : { name: undo };
  }
  if (device?.writeHazard(name, value)?.kind !== "heating") return undefined;
  // The main switch works in every mode, and a mode can change before we quit.
  const main = Object.values(model.registers).find(({ off, mode }) => off !== undefined && !mode);
  const register = main ?? model.registers[name];
  return register?.off === undefined ? undefined : { name: register.name, value: register.off };
}

async function send(device: Device, { name, value }: Change): Promise<void> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  await (value === undefined ? device.run(name, { signal }) : device.write(name, value, { signal }));
}

/** The heating that this dashboard switched on, and how to switch it off. */
export class Heating {
  readonly #undos = new Map<Monitor, Map<string, Change>>();

  get monitors(): Monitor[] {
    return [...this.#undos].filter(([, undos]) => undos.size > 0).map(([monitor]) => monitor);
  }

  willUndo(monitor: Monitor, change: Change): boolean {
    return undoOf(monitor, change) !== undefined;
  }

  /** The undo is on record before the change is sent, since its reply may never come. */
  async during<Result>(monitor: Monitor, change: Change, work: () => Promise<Result>): Promise<Result> {
    const undos = this.#undos.get(monitor) ?? new Map<string, Change>();
    this.#undos.set(monitor, undos);
    const undo = undoOf(monitor, change);
    const isNew = undo !== undefined && !undos.has(undo.name);
    if (undo) undos.set(undo.name, undo);
    try {
      const result = await work();
      if (undos.get(change.name)?.value === change.value) undos.delete(change.name);
      return result;
    } catch (error) {
      if (isNew && isRefusal(error)) undos.delete(undo.name);
      throw error;
    }
  }

  /** Returns a line for each device, and leaves on record what could not be confirmed. */
  async switchOff(): Promise<string[]> {
    const startedAt = systemClock.now();
    return Promise.all(
      this.monitors.map(async (monitor) => {
        const undos = this.#undos.get(monitor) ?? new Map<string, Change>();
        let cause = "";
        let patienceMs = PATIENCE_MS;
        do {
          if (cause) await sleep(systemClock, PAUSE_MS);
          for (const undo of [...undos.values()]) {
            await send(monitor.device as Device, undo).then(
              () => undos.delete(undo.name),
              (error) => {
                if (error instanceof ThermoctlError && error.code === "other-master")
                  patienceMs = OTHER_MASTER_PATIENCE_MS;
                cause =
                  error instanceof ThermoctlError && error.code === "aborted"
                    ? "It did not answer in time."
                    : messageOf(error);
              },
            );
          }
        } while (undos.size > 0 && systemClock.now() - startedAt < patienceMs);
        if (undos.size === 0) return `${monitor.name}: the heating was switched off.`;
        return `WARNING: ${monitor.name} may still be heating: switching it off could not be confirmed. Switch it off at the machine. ${cause}`;
      }),
    );
  }
}
