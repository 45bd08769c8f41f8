import { Writable } from "node:stream";
import type { Size } from "../view/line.js";

/** The alternate screen, no cursor, marked pastes, and no wrapping: a line that measures wider must not scroll. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h\x1b[2J";
const LEAVE = "\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l";

/**
 * Stands between Ink and the terminal, and rewrites only the rows that changed. Ink's own output erases
 * every row for each frame, which flickers, and its incremental mode is a row off after the first frame.
 */
export class Painter extends Writable {
  readonly #terminal: NodeJS.WriteStream;
  #shown: readonly string[] = [];
  #open = true;

  constructor(terminal: NodeJS.WriteStream) {
    super({ decodeStrings: false });
    this.#terminal = terminal;
    terminal.write(ENTER);
    process.on("exit", this.restore);
  }

  get columns(): number {
    return this.#terminal.columns || 80;
  }

  get rows(): number {
    return this.#terminal.rows || 24;
  }

  /** The last row is left unused, because Windows consoles scroll on its last cell. */
  get size(): Size {
    return { columns: this.columns, rows: Math.max(1, this.rows - 1) };
  }

  /** A terminal that is not keeping up is given no more frames. */
  get busy(): boolean {
    return this.#terminal.writableLength > 0;
  }

  /** After a resize, nothing on the screen can be trusted. */
  forget(): void {
    this.#shown = [];
  }

  readonly restore = (): void => {
    process.off("exit", this.restore);
    if (this.#open) this.#terminal.write(LEAVE);
    this.#open = false;
  };

  override _write(frame: unknown, _encoding: string, done: () => void): void {
    if (this.#open && frame !== "") this.#paint(String(frame).split("\n"));
    done();
  }

  #paint(rows: readonly string[]): void {
    // Erasing from the last cell would take that cell too, so a row is erased first and written in the same breath.
    const changes = rows
      .map((row, index) => (row === this.#shown[index] ? "" : `\x1b[${index + 1}H\x1b[K${row}`))
      .join("");
    const below = rows.length === this.#shown.length ? "" : `\x1b[${rows.length + 1}H\x1b[J`;
    this.#shown = rows;
    if (changes || below) this.#terminal.write(`\x1b[?2026h${below}${changes}\x1b[?2026l`);
  }
}
