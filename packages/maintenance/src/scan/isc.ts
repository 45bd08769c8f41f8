import { ISC_WHOLE_TABLE, isc } from "@thermoctl/core/codecs";
import { firstAnswer, type Search, type Visit } from "./search.js";

const HEADER_BYTES = 9;
const FIELD_BYTES = 3;

/** Reads the run-time table, and returns its number of items. */
async function countItems(visit: Visit, unit: number, patient: boolean): Promise<number | undefined> {
  const { readMessage: message, length = 0 } = visit.setup.models[0].tables.runtime ?? {};
  if (message === undefined) return undefined;
  return visit.line.ask(
    isc.encodeRequest({ unit, message, item: ISC_WHOLE_TABLE, fields: [] }),
    visit.timing(2 * HEADER_BYTES + length * FIELD_BYTES, patient),
    (reply) =>
      reply.protocol === "isc" && reply.message.unit === unit && reply.message.message === message
        ? reply.message.fields.length
        : undefined,
  );
}

export function iscSearch(): Search {
  const found = new Set<number>();
  return async function* (visit, asked, patient) {
    const answered = !found.has(asked) && (await countItems(visit, asked, patient)) !== undefined;
    const late = visit.line.strays
      .splice(0)
      .flatMap(({ protocol, message }) => (protocol === "isc" && message.unit !== "$" ? [message.unit] : []));
    for (const address of new Set(answered ? [asked, ...late] : late)) {
      if (found.has(address) || !visit.covers(address)) continue;
      // There is no checksum, so one reply may be another unit's with a changed digit.
      const items = await firstAnswer(() => countItems(visit, address, true));
      if (items === undefined) continue;
      found.add(address);
      const candidates = visit.modelsAt(address).filter(({ tables }) => tables.runtime?.length === items);
      const model = candidates.length === 1 ? candidates[0] : undefined;
      yield { address, model, candidates, firmware: undefined };
    }
  };
}
