// What surrounds every screen: tabs, the selected device, warnings, and the keys that work now.
import { footerHints } from "../keys/dispatch.js";
import { plural } from "../plant/words.js";
import { SCREENS, type Session } from "../session.js";
import { type Line, type Span, span } from "../view/line.js";

const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const lengthOf = (line: Line) => line.reduce((sum, { text }) => sum + text.length, 0);

function flagsOf({ plant, mode }: Session): Span[] {
  const unsaved = plant.monitors.reduce((sum, { unsaved }) => sum + unsaved.size, 0);
  const flags = [
    plant.heating.monitors.length > 0 && span(" HEATING", "fault"),
    unsaved > 0 && span(` *${unsaved} unsaved`, "warning"),
    plant.recorder.current && span(" REC", "warning"),
    plant.recorder.failure !== undefined && span(" REC FAILED", "fault"),
    plant.solo && span(` solo: ${plant.solo.name}`, "accent"),
    mode && span(` ${mode}`, "accent"),
  ];
  return flags.filter((flag): flag is Span => Boolean(flag));
}

export function header(session: Session, columns: number): Line[] {
  const { monitor, plant, screen, selected } = session;
  if (plant.lines.length === 0) return [[span("thermoctl", "strong")], [span("─".repeat(columns), "faint")]];
  const tabs = SCREENS.map((each, index) => {
    const label = each === screen || columns >= 72 ? `${index + 1} ${capital(each)}` : `${index + 1}`;
    return each === screen ? span(`[${label}]`, "selected") : span(` ${label} `);
  });
  const where = monitor && `${monitor.name} (${selected + 1}/${plant.monitors.length})`;
  const what = monitor ? ` ${monitor.model.label}, address ${monitor.address}, ${monitor.port} ` : "";
  const failing = plant.monitors.filter(({ error }) => error).length;
  const whole = `${plural(plant.monitors.length, "device")}${failing > 0 ? `, ${failing} without readings` : ""}`;
  const isGeneral = screen === "overview" || screen === "log" || !where;
  const flags = flagsOf(session);
  const room = columns - lengthOf(flags);
  const title = [
    span("─ ", "faint"),
    span((isGeneral ? whole : where).slice(0, Math.max(0, room - 3)), "strong"),
  ];
  title.push(span(!isGeneral && lengthOf(title) + what.length <= room ? what : " ", "faint"));
  return [
    [...tabs, span(columns >= 90 ? "thermoctl" : "", "faint", -Math.max(0, columns - lengthOf(tabs)))],
    [...title, span("─".repeat(Math.max(0, room - lengthOf(title))), "faint"), ...flags],
  ];
}

/** Hints that do not fit are dropped from the middle, since the last ones are the way to help and out. */
export function footer(session: Session, columns: number): Line[] {
  const hints = footerHints(session).map(({ key, label }): Line => [span(key, "accent"), span(` ${label}`)]);
  const joined = () => hints.flatMap((hint, index) => (index === 0 ? hint : [span("  "), ...hint]));
  // In a dialog the first hint is the one that cannot be guessed.
  while (hints.length > 2 && lengthOf(joined()) > columns) hints.splice(session.dialogs.current ? -1 : -3, 1);
  const { notice } = session;
  return [...(notice ? [[span(notice.text, notice.tone)]] : []), joined()];
}
