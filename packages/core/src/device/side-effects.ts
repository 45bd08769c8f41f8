// What a write means for registers that it does not touch.
import type { ModelDefinition, RegisterDefinition } from "@thermoctl/registers";
import { fromRaw } from "../codecs/scale.js";
import type { Raws } from "../protocols/dialect.js";
import { list } from "../text.js";
import { formatValue } from "../values/format.js";

const writable = ({ registers }: ModelDefinition) =>
  Object.values(registers).filter(({ access }) => access !== "read");

/** The registers whose maximum this one is. */
export const limitedBy = (model: ModelDefinition, { name }: RegisterDefinition) =>
  writable(model).filter(({ limit }) => limit === name);

/** Whether the first register's unit or mode gives the second's number its meaning. */
const governs = ({ name }: RegisterDefinition, { unitFrom, mode }: RegisterDefinition) =>
  unitFrom === name || mode?.register === name;

/** `held` is what the unit will hold after the batch, and `own` the part of it that the batch writes. */
export function sideEffects(
  model: ModelDefinition,
  register: RegisterDefinition,
  own: Raws,
  held: Raws,
): string[] {
  const notes = limitedBy(model, register).flatMap((other) => {
    const [raw, limitRaw] = [held.get(other.name), held.get(register.name)];
    if (raw === undefined || limitRaw === undefined) return [];
    const value = fromRaw(other, raw);
    if (value <= fromRaw(register, limitRaw)) return [];
    return [`${other.name} was ${formatValue(other, value)}, above the new ${register.name}. Lower it too.`];
  });
  const governed = writable(model).filter((other) => governs(register, other));
  if (governed.length === 0 || governed.some(({ name }) => own.has(name))) return notes;
  const modal = governed.filter(({ mode }) => mode?.register === register.name).map(({ name }) => name);
  return [
    ...notes,
    modal.length > 0
      ? `${list(modal)} share one number, which stays when ${register.name} changes. Check it.`
      : "Stored temperatures, the setpoint too, may keep their numbers in the new unit. Check them.",
  ];
}

/** For a batch that stopped between a unit or mode and the numbers that go with it. */
export function halfChanged(registers: readonly RegisterDefinition[], written: readonly string[]): string[] {
  const done = registers.filter(({ name }) => written.includes(name));
  const left = registers.filter(
    (other) => !done.includes(other) && done.some((each) => governs(each, other)),
  );
  if (left.length === 0) return [];
  const names = list(left.map(({ name }) => name));
  return [
    `The old number of ${names} may now be in force with another meaning: switch the output off, and write again.`,
  ];
}
