import type { Plant } from "../plant/plant.js";
import type { Session } from "../session.js";

export function unsavedInWords({ monitors }: Plant): string[] {
  return monitors
    .filter(({ unsaved }) => unsaved.size > 0)
    .map(
      ({ name, unsaved }) =>
        `${name}: not saved to EEPROM, so a power cut undoes ${[...unsaved.keys()].join(", ")}.`,
    );
}

/** Asks only if quitting would change or lose something. */
export async function confirmQuit({ plant, dialogs, host }: Session): Promise<void> {
  const { heating, recorder } = plant;
  const text = [
    ...heating.monitors.map(({ name }) => `${name}: the heating that you switched on will be switched off.`),
    ...unsavedInWords(plant),
    ...(recorder.current ? [`The recording to ${recorder.current.path} will stop.`] : []),
  ];
  if (text.length === 0 || (await dialogs.confirm("Quit", text, "Quit", false))) host.quit();
}
