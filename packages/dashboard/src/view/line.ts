// Screens are made of these. Only `paint` turns them into bytes, so no other text can carry a control sequence.

export type Tone = "plain" | "strong" | "faint" | "good" | "warning" | "fault" | "accent" | "selected";

export interface Span {
  readonly text: string;
  readonly tone?: Tone | undefined;
  /** Cut or padded to this many cells. A negative width pads on the left. */
  readonly width?: number | undefined;
}

export type Line = readonly Span[];

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

export const span = (text: string, tone?: Tone, width?: number): Span => ({ text, tone, width });
export const line = (text: string, tone?: Tone): Line => [span(text, tone)];
export const BLANK: Line = [];

export const heading = (title: string, columns: number): Line => [
  span("─ ", "faint"),
  span(title, "strong"),
  span(` ${"─".repeat(Math.max(0, columns - title.length - 3))}`, "faint"),
];

/** A row of a list. The mark shows the cursor where there is no colour. */
export function listRow(selected: boolean, cells: Line): Line {
  if (!selected) return [span("  "), ...cells];
  return [span("> ", "selected"), ...cells.map((cell) => ({ ...cell, tone: "selected" as const }))];
}

/** Breaks at spaces, and inside a word only if it is longer than a line. Indentation carries on. */
export function wrap(text: string, columns: number, tone?: Tone): Line[] {
  const indent = /^ */.exec(text)?.[0].slice(0, columns >> 1) ?? "";
  const lines: string[] = [];
  let rest = text;
  while (rest.length > Math.max(columns, indent.length + 1)) {
    const space = rest.lastIndexOf(" ", columns);
    const cut = space > indent.length ? space : Math.max(columns, indent.length + 1);
    lines.push(rest.slice(0, cut));
    rest = indent + rest.slice(cut).trimStart();
  }
  return [...lines, rest].map((each) => line(each, tone));
}

/** The part of a list that fits, with the cursor near its middle. */
export function around<Item>(items: readonly Item[], cursor: number, rows: number): readonly Item[] {
  const first = Math.max(0, Math.min(cursor - (rows >> 1), items.length - rows));
  return items.slice(first, first + Math.max(0, rows));
}

export const fill = (lines: readonly Line[], rows: number): Line[] =>
  Array.from({ length: Math.max(0, rows) }, (_, row) => lines[row] ?? BLANK);

export const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(value, most));
