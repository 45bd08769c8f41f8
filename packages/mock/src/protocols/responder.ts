import type { Parser, Piece } from "@thermoctl/core/codecs";
import type { ModelDefinition, RegisterDefinition } from "@thermoctl/registers";
import type { Unit } from "../controller/unit.js";

export type Heard<Request> = Exclude<Piece<Request>, { type: "noise" }>;

/** The controller's side of one protocol. */
export interface Responder<Request extends { readonly unit: number | string }> {
  readonly parse: Parser<Request>;
  /** Carries out the request if it is for this unit, and returns the reply if there is one. */
  respond(unit: Unit, heard: Heard<Request>): Uint8Array | undefined;
}

/** Builds a lookup table once for each model. */
export function perModel<Table>(build: (model: ModelDefinition) => Table): (unit: Unit) => Table {
  const tables = new WeakMap<ModelDefinition, Table>();
  return ({ model }) => {
    const table = tables.get(model) ?? build(model);
    tables.set(model, table);
    return table;
  };
}

/** Of the registers that share a place, the one that the unit's mode selects. */
export const inForce = (unit: Unit, registers: readonly RegisterDefinition[] = []) =>
  registers.find((register) => unit.memory.inMode(register)) ?? registers[0];

export function groupBy<Item, Key>(
  items: readonly Item[],
  keysOf: (item: Item) => readonly (Key | undefined)[],
) {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item))
      if (key !== undefined) groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return groups;
}
