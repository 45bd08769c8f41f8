// Checks a batch of writes whole, before its first byte goes out, and puts it in a safe order.
import type { Hazard, ModelDefinition, RegisterDefinition } from "@thermoctl/registers";
import { fromRaw } from "../codecs/scale.js";
import { ThermoctlError } from "../errors.js";
import { findRegister } from "../names.js";
import type { Raws } from "../protocols/dialect.js";
import { checkUnit, checkValue, invalidValue, isQuantity, type Quantity } from "../values/check.js";
import { formatValue } from "../values/format.js";
import type { Call } from "./call.js";
import { modeConflict, unitOf } from "./context.js";
import { fetchRaws } from "./fetch.js";
import { switchesOff, writeHazard } from "./hazards.js";
import { askModesAfresh, modeDoubt } from "./hidden-mode.js";
import { limitedBy, sideEffects } from "./side-effects.js";

export interface Step {
  readonly register: RegisterDefinition;
  readonly raw: number;
  readonly quantity: Quantity | undefined;
  readonly hazard: Hazard | undefined;
}

export interface CheckedStep extends Step {
  readonly unit: string | undefined;
  readonly notes: readonly string[];
}

const dependenciesOf = ({ limit, mode, unitFrom }: RegisterDefinition) =>
  [limit, unitFrom, mode?.register].filter((name) => name !== undefined);

/** Off first; then limits, modes and units before what depends on them; heating late; the link last. */
function inSafeOrder(model: ModelDefinition, steps: readonly Step[]): Step[] {
  const rank = ({ register, raw }: Step) => {
    if (register.role === "link") return register.name === model.addresses.register ? 6 : 5;
    if (switchesOff(register, raw)) return register.mode ? 1 : 0;
    if (register.role === "control") return register.mode ? 3 : 4;
    return 2;
  };
  const ordered = new Set<Step>();
  const seen = new Set<Step>();
  const place = (step: Step) => {
    if (seen.has(step)) return;
    seen.add(step);
    for (const name of dependenciesOf(step.register)) {
      for (const other of steps) if (other.register.name === name) place(other);
    }
    ordered.add(step);
  };
  // A new mode gives the old number a new meaning, so it waits until just before the new number.
  const modes = steps.map(({ register }) => register.mode?.register);
  const leading = steps.filter(({ register }) => !modes.includes(register.name));
  for (const step of [...leading.toSorted((a, b) => rank(a) - rank(b)), ...steps]) place(step);
  return [...ordered];
}

/** All that needs no controller: names, access, type, range and step. */
export function stepsOf(call: Call, values: object): Step[] {
  // A Map or a promise has no entries of its own, and would pass for an empty batch.
  if (Object.prototype.toString.call(values) !== "[object Object]") {
    throw new ThermoctlError("invalid-argument", "Give the values as an object, such as { setpoint: 180 }.");
  }
  const steps: Step[] = [];
  for (const [name, input] of Object.entries(values)) {
    const register = findRegister(call.model, name);
    if (steps.some((step) => step.register === register)) {
      throw new ThermoctlError("invalid-argument", `${register.name} is given twice. Give it once.`);
    }
    const raw = checkValue(register, input);
    const quantity = isQuantity(input) ? input : undefined;
    steps.push({ register, raw, quantity, hazard: writeHazard(register, raw, call.broadcast) });
  }
  return inSafeOrder(call.model, steps);
}

function checkLimit(
  model: ModelDefinition,
  { register, raw }: Step,
  held: Raws,
  unit: string | undefined,
): void {
  const limitRaw = held.get(register.limit ?? "");
  if (register.limit === undefined || limitRaw === undefined) return;
  const limit = findRegister(model, register.limit);
  const [value, most] = [fromRaw(register, raw), fromRaw(limit, limitRaw)];
  if (value <= most) return;
  const why = `the controller's ${limit.name} is ${formatValue(limit, most, unit)}. Use a lower value, or raise ${limit.name} first.`;
  throw invalidValue(register, formatValue(register, value, unit), why);
}

/** Checks against the controller's limits, modes and units, as they will be once the batch has set its own. */
export async function checkAgainstUnit(call: Call, steps: readonly Step[]): Promise<CheckedStep[]> {
  const { model } = call;
  const own: Raws = new Map(steps.map(({ register, raw }) => [register.name, raw]));
  const related = steps.flatMap(({ register }) => [
    ...dependenciesOf(register),
    ...limitedBy(model, register).map(({ name }) => name),
  ]);
  const needed = [...new Set(related)]
    .filter((name) => !own.has(name))
    .map((name) => findRegister(model, name));
  askModesAfresh(
    call.unit,
    steps.map(({ register }) => register),
  );
  const held = new Map([...(call.broadcast ? [] : await fetchRaws(call.careful, needed)), ...own]);
  return steps.map((step) => {
    const { register, quantity } = step;
    const conflict = modeConflict(model, register, held) ?? modeDoubt(call, register, held);
    if (conflict) throw conflict;
    const unit = unitOf(model, register, held);
    if (quantity) checkUnit(register, quantity, unit);
    checkLimit(model, step, held, unit);
    const unchecked = [register.limit, register.mode?.register].filter((name) => name && !held.has(name));
    const notes = unchecked.map((name) => `${register.name} could not be checked against ${name}.`);
    if (register.appliedBy) notes.push(`${register.name} takes effect at the command ${register.appliedBy}.`);
    return { ...step, unit, notes: [...notes, ...sideEffects(model, register, own, held)] };
  });
}
