import { formatRange } from "@thermoctl/core";
import type { RegisterDefinition } from "@thermoctl/registers";
import type { Monitor } from "../plant/monitor.js";
import { plural, showValue } from "../plant/words.js";
import type { Session } from "../session.js";
import {
  around,
  clamp,
  fill,
  heading,
  type Line,
  line,
  listRow,
  type Size,
  span,
  wrap,
} from "../view/line.js";
import { ageOf } from "./cells.js";

const ACCESS = { read: "r", write: "w", "read-write": "rw" } as const;
const ACCESS_WORDS = { read: "read-only", write: "write-only", "read-write": "read and write" } as const;

/** The registers that match the search, with a match of the whole name or id first. */
export function listedParameters({ monitor, search }: Session): RegisterDefinition[] {
  const words = search.toLowerCase().split(" ").filter(Boolean);
  const isExact = ({ name, id }: RegisterDefinition) =>
    Number(words.includes(name.toLowerCase()) || words.includes(id));
  return Object.values(monitor?.model.registers ?? {})
    .filter(({ name, id, label, labelItalian, table }) => {
      const text = [name, id, label, labelItalian, table].join(" ").toLowerCase();
      return words.every((word) => text.includes(word));
    })
    .sort((a, b) => isExact(b) - isExact(a));
}

/** In the unit that the controller works in, where it has said. */
export function rangeOf(monitor: Monitor, register: RegisterDefinition): string {
  const unit = monitor.known(register.name)?.reading.unit ?? register.unit;
  return formatRange(unit === undefined ? register : { ...register, unit });
}

function details(monitor: Monitor, register: RegisterDefinition, columns: number): Line[] {
  const { label, table, access, limit, hazard, note, evidence, name } = register;
  const range = access === "read" && register.type === "number" ? "" : `: ${rangeOf(monitor, register)}`;
  const facts = [
    monitor.unsaved.has(name) && "* Changed, and not saved to EEPROM.",
    limit && `Never above ${limit}.`,
    hazard && `! ${hazard.reason}`,
    note,
    evidence === "inferred" && "Not in the manual.",
  ];
  return [
    heading(label, columns),
    line(`${table} table, ${ACCESS_WORDS[access]}${range}`),
    ...wrap(facts.filter(Boolean).join(" "), columns, "faint"),
  ];
}

export function parameters(session: Session, { columns, rows }: Size, nowMs: number): Line[] {
  const { monitor, search, searching, cursors } = session;
  if (!monitor) return [];
  const listed = listedParameters(session);
  cursors.parameters = clamp(cursors.parameters, 0, listed.length - 1);
  const chosen = listed[cursors.parameters];
  const idWidth = Math.max(2, ...Object.values(monitor.model.registers).map(({ id }) => id.length)) + 1;
  const width = {
    table: columns >= 110 ? 15 : 0,
    id: columns >= 60 ? idWidth : 0,
    name: columns >= 60 ? 28 : Math.max(8, columns - 28),
    value: columns >= 110 ? 22 : 16,
    age: 10,
    access: columns >= 70 ? 4 : 0,
  };
  const rest = Math.max(0, columns - 2 - Object.values(width).reduce((sum, each) => sum + each));
  const rangeWidth = rest < 8 ? 0 : Math.min(rest, 28);
  const rowOf = (cells: readonly string[], tone?: "faint", valueTone?: "faint" | "warning" | "strong") =>
    [
      width.table,
      width.id,
      width.name,
      -width.value,
      width.age,
      width.access,
      rangeWidth,
      rest - rangeWidth,
    ].map((each, index) =>
      span(cells[index] ?? "", index === 3 ? (valueTone ?? tone) : index === 2 ? tone : "faint", each),
    );

  const body = around(listed, cursors.parameters, rows - (rows >= 14 ? 6 : 1)).map((register) => {
    const { table, id, name, access, hazard, label } = register;
    const known = monitor.known(name);
    const live = known !== undefined && monitor.isLive(known, nowMs);
    const unsaved = monitor.unsaved.has(name);
    const shown = known ? showValue(register, known.reading) : "-";
    const value = known && !live ? `(${shown})` : shown;
    const age = `${unsaved ? "*" : " "}${known && !live ? ` ${ageOf(known, nowMs)}` : ""}`;
    const range =
      access === "read"
        ? ""
        : register.codes
          ? plural(Object.keys(register.codes).length, "choice")
          : rangeOf(monitor, register);
    const cells = [
      table,
      id,
      name,
      value,
      age,
      ACCESS[access] + (hazard ? "!" : ""),
      range,
      rest > 40 ? label : "",
    ];
    return listRow(
      register === chosen,
      rowOf(cells, undefined, unsaved ? "warning" : live ? "strong" : "faint"),
    );
  });
  const titles = listRow(
    false,
    rowOf(["table", "id", "name", "value", "", "", "range", rest > 40 ? "meaning" : ""], "faint"),
  );
  const query = [
    span("/ "),
    span(search, "strong"),
    span(searching ? "_" : "", "selected"),
    span(`   ${listed.length} found`, "faint"),
  ];
  const top = [searching || search ? query : titles, ...body];
  if (rows < 14 || !chosen) return top;
  return [...fill(top, rows - 5), ...details(monitor, chosen, columns)];
}
