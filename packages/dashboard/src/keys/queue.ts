import { setImmediate } from "node:timers/promises";
import type { Session } from "../session.js";
import { press } from "./dispatch.js";

const WAYS_OUT = ["ctrl+c", "q", "esc"];

/** Hands keys on in order, except those that the user cannot have meant: nothing is confirmed unseen. */
export class KeyQueue {
  readonly #session: Session;
  readonly #crash: (error: unknown) => void;
  #last = Promise.resolve();
  #pasting = false;

  constructor(session: Session, crash: (error: unknown) => void) {
    this.#session = session;
    this.#crash = crash;
  }

  /** `blind`: the window is too small to show what a key would do. */
  take(keys: readonly string[], blind: boolean): void {
    const seen = this.#session.drawnDialog;
    for (const key of keys.filter((each) => !blind || WAYS_OUT.includes(each))) {
      this.#last = this.#last.then(() => this.#type(key, seen)).catch(this.#crash);
    }
  }

  async #type(key: string, seen: unknown): Promise<void> {
    const session = this.#session;
    const { current } = session.dialogs;
    if (key.startsWith("paste-")) this.#pasting = key === "paste-start";
    // Pasted text is text, and a right click pastes on Windows.
    const isText = (current ? current.kind === "input" : session.searching) && [...key].length === 1;
    const unmeant = (this.#pasting && !isText) || (current?.kind === "confirm" && current !== seen);
    if (session.plant.signal.aborted || (unmeant && key !== "ctrl+c")) return;
    press(session, key);
    session.host.redraw();
    // Lets a flow open its next dialog before the next key comes.
    await setImmediate();
  }
}
