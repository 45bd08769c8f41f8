// Everything that changes a controller. Each checks first, then waits its turn, then verifies the unit.
import type { CommandDefinition, Hazard } from "@thermoctl/registers";
import { fromRaw } from "../codecs/scale.js";
import { retell, ThermoctlError } from "../errors.js";
import { findRegister, findTable } from "../names.js";
import { iscSetAddress, iscTableWrite } from "../protocols/isc.js";
import { list } from "../text.js";
import { checkValue } from "../values/check.js";
import { formatValue } from "../values/format.js";
import { type CheckedStep, checkAgainstUnit, type Step, stepsOf } from "./batch.js";
import type { Call } from "./call.js";
import { readingOf } from "./context.js";
import { deliver, tellingOfStrays, UNCONFIRMED } from "./deliver.js";
import { agree } from "./fetch.js";
import { commandHazard, requireConfirmation } from "./hazards.js";
import { trackingMode } from "./hidden-mode.js";
import { halfChanged } from "./side-effects.js";
import type { Confirmation, Reading, WriteOptions, WriteResult } from "./types.js";
import { verifyUnit } from "./verify.js";

export interface BatchOptions extends WriteOptions {
  /** Called as each value is confirmed. */
  readonly onWritten?: ((result: WriteResult) => void) | undefined;
}

export interface PlannedWrite extends Reading {
  readonly name: string;
  /** Set when writing it needs `confirm`. */
  readonly hazard?: Hazard;
}

function allowedSteps(call: Call, values: object, confirm: unknown): Step[] {
  call.refuseIfReadOnly("writing");
  const steps = stepsOf(call, values);
  for (const { register, raw, hazard } of steps) {
    if (!hazard) continue;
    const value = formatValue(register, fromRaw(register, raw));
    requireConfirmation(`Setting ${register.name} to ${value}`, hazard, confirm);
  }
  return steps;
}

async function checked(call: Call, steps: readonly Step[]): Promise<CheckedStep[]> {
  await verifyUnit(call);
  return checkAgainstUnit(call, steps);
}

function resultOf({ register, raw, unit, notes }: CheckedStep, outcome: Omit<Confirmation, "name" | "id">) {
  const all = [...outcome.notes, ...notes];
  return {
    name: register.name,
    ...readingOf(register, raw, unit),
    confirmedBy: outcome.confirmedBy,
    notes: all,
  };
}

export async function planWrites(call: Call, values: object): Promise<PlannedWrite[]> {
  const steps = stepsOf(call, values);
  call.refuseIfOver();
  return (await checked(call, steps)).map(({ register, raw, unit, hazard }) => ({
    name: register.name,
    ...readingOf(register, raw, unit),
    ...(hazard && { hazard }),
  }));
}

export async function writeMany(call: Call, values: object, options: BatchOptions): Promise<WriteResult[]> {
  const steps = allowedSteps(call, values, options.confirm);
  const { model, target, line } = call;
  const results: WriteResult[] = [];
  const write = async (step: CheckedStep) => {
    const { register, raw, hazard, unit } = step;
    const delivery = {
      request: () => target.dialect.write(model, call.unit.address, register, raw),
      intended: new Map([[register.name, raw]]),
      registers: [register],
      once: hazard !== undefined,
      unit,
    };
    const outcome = await trackingMode(call, register.name, raw, () => deliver(call, delivery));
    const result = resultOf(step, outcome);
    results.push(result);
    options.onWritten?.(result);
  };
  if (steps.length === 0) return results;
  return call.inTurn(async () => {
    try {
      const rest = await line.reserved(async () => {
        const [first, ...others] = await checked(call, steps);
        if (first) await write(first);
        return others;
      });
      for (const step of rest) await line.reserved(() => write(step));
      return results;
    } catch (error) {
      if (!(error instanceof ThermoctlError) || results.length === 0) throw error;
      const before = results.map(({ name }) => name);
      const warnings = halfChanged(
        steps.map(({ register }) => register),
        [...before, ...error.written],
      );
      const message = [error.message, `Already written: ${list(before)}.`, ...warnings].join(" ");
      throw retell(error, message, { written: [...before, ...error.written] });
    }
  });
}

export async function writeTable(call: Call, name: string, values: object, options: WriteOptions) {
  const { model, target, line } = call;
  const table = findTable(model, name);
  if (table.writeMessage === undefined) {
    const message = `${model.id} cannot write its ${table.name} table in one message. Use writeMany.`;
    throw new ThermoctlError("no-access", message);
  }
  const steps = allowedSteps(call, values, options.confirm);
  const outsider = steps.find(({ register }) => register.table !== table.name)?.register;
  if (outsider) {
    const message = `${outsider.name} is in the ${outsider.table} table, not in ${table.name}. Write it apart.`;
    throw new ThermoctlError("invalid-argument", message);
  }
  const members = table.registers.map((member) => findRegister(model, member));
  const [block] = target.dialect.plan(model, members, () => false);
  if (!block || steps.length === 0) return [];
  return call.inTurn(() =>
    line.reserved(async (): Promise<WriteResult[]> => {
      const approved = await checked(call, steps);
      // Internal and unnamed items must go back unchanged, so a misread here would be written in.
      const intended = await agree(call, block);
      for (const { register, raw } of approved) intended.set(register.name, raw);
      const outcome = await deliver(call, {
        request: () => iscTableWrite(model, call.unit.address, table, intended),
        intended,
        registers: members,
        once: approved.some(({ hazard }) => hazard),
      });
      return approved.map((step) => resultOf(step, outcome));
    }),
  );
}

export async function run(
  call: Call,
  command: CommandDefinition,
  options: WriteOptions,
): Promise<Confirmation> {
  const { name, id } = command;
  const { model, target, line, unit, broadcast } = call;
  call.refuseIfReadOnly(`the command ${name}`);
  requireConfirmation(`The command ${name}`, commandHazard(command, broadcast), options.confirm);
  return call.inTurn(() =>
    line.reserved(async () => {
      await verifyUnit(call);
      const request = target.dialect.command(model, unit.address, command);
      await tellingOfStrays(call, call.exchange(request, { once: !command.switchesOff }));
      return broadcast
        ? { name, id, confirmedBy: "nothing", notes: [UNCONFIRMED] }
        : { name, id, confirmedBy: "echo", notes: [] };
    }),
  );
}

const SET_ADDRESS_HAZARD: Hazard = {
  kind: "link",
  reason: "Every powered unit on the line takes this address, so only one may be switched on.",
};

/** `call` is to the new address. */
export async function setAddress(call: Call, options: WriteOptions): Promise<WriteResult> {
  const { model, line, unit } = call;
  if (model.addresses.setMessage === undefined || model.addresses.register === undefined) {
    const register = model.registers[model.addresses.register ?? ""];
    const writable = register !== undefined && register.access !== "read";
    const remedy = writable ? `Write its ${register.name} register` : "See its page in docs/devices";
    throw new ThermoctlError("invalid-argument", `${model.id} has no set-address message. ${remedy}.`);
  }
  const register = findRegister(model, model.addresses.register);
  const raw = checkValue(register, unit.address);
  call.refuseIfReadOnly("setting the address");
  requireConfirmation(`Setting the address to ${raw}`, SET_ADDRESS_HAZARD, options.confirm);
  const outcome = await call.inTurn(() =>
    line.reserved(() =>
      deliver(call, {
        request: () => iscSetAddress(model, register, raw),
        intended: new Map([[register.name, raw]]),
        registers: [register],
        once: true,
      }),
    ),
  );
  const notes = ["It could not be checked beforehand which units are powered: each has taken this address."];
  return resultOf({ register, raw, quantity: undefined, hazard: undefined, unit: undefined, notes }, outcome);
}
