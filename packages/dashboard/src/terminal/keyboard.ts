import type { Key } from "ink";

const NAMED: Readonly<Partial<Record<keyof Key, string>>> = {
  upArrow: "up",
  downArrow: "down",
  leftArrow: "left",
  rightArrow: "right",
  pageUp: "pageup",
  pageDown: "pagedown",
  home: "home",
  end: "end",
  return: "enter",
  escape: "esc",
  backspace: "backspace",
  // Most terminals send DEL for the backspace key.
  delete: "backspace",
};

const CONTROLS: Readonly<Record<string, string>> = {
  "\r": "enter",
  "\n": "enter",
  "\t": "tab",
  "\b": "backspace",
  "\x7f": "backspace",
};

function nameOf(character: string): string {
  const code = character.charCodeAt(0);
  return CONTROLS[character] ?? (code < 0x20 ? `ctrl+${String.fromCharCode(code + 0x60)}` : character);
}

/** The key table's names for what Ink reports. Fast typing and pasting arrive as several keys in one piece. */
export function keysOf(input: string, key: Key): string[] {
  const named = Object.entries(NAMED).find(([flag]) => key[flag as keyof Key])?.[1];
  if (named) return [named];
  if (input === "[200~" || input === "[201~") return [input === "[200~" ? "paste-start" : "paste-end"];
  if (key.tab) return [key.shift ? "shift+tab" : "tab"];
  if (key.ctrl) return [`ctrl+${input}`];
  // Esc and the next key in one piece look like Alt, which nothing here uses.
  if (key.meta) return input.length === 1 ? ["esc", nameOf(input)] : [];
  return [...input].map(nameOf);
}
