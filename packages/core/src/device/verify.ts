import { ThermoctlError } from "../errors.js";
import type { Call } from "./call.js";
import { fetchRaws, probeOf } from "./fetch.js";

const MOST_ECHO_PROBES = 4;

/** Reads before the first write: that shows whether the adapter echoes, and that this is the right model. */
export async function verifyUnit(call: Call): Promise<void> {
  const { model, unit, line, target } = call;
  if (call.broadcast) return;
  const echoOpen = () => target.dialect.mirrorsWrites && line.echo.echoes === undefined;
  const known = unit.verified === model.id || (unit.state === "online" && !model.identity);
  if (known && !echoOpen()) return;
  const probe = probeOf(model);
  for (let probes = 0; probes === 0 || (probes < MOST_ECHO_PROBES && echoOpen()); probes++) {
    const raw = (await fetchRaws(model.identity ? call.careful : call.plain, [probe])).get(probe.name);
    if (model.identity && raw !== model.identity.raw) {
      throw new ThermoctlError(
        "wrong-model",
        `The unit at address ${unit.address} is not a ${model.id}: ${probe.name} (${probe.id}) reads ${raw} instead of ${model.identity.raw}. Nothing was written. Check the model and the address.`,
      );
    }
  }
  unit.verified = model.id;
}
