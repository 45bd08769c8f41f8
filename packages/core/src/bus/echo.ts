export type EchoMode = "auto" | "on" | "off";

/** Fewer stray bytes than this before a reply cannot be the remains of an echo. */
export const LEAST_ECHO_REMAINS = 4;
const CERTAIN = 3;

/**
 * Whether the adapter hears itself. One sighting proves that it does. That it does not takes more, since
 * a mistake that way turns the echo of a Modbus write into a false success.
 */
export class EchoDetector {
  readonly mode: EchoMode;
  #heard = false;
  #evidenceAgainst = 0;

  constructor(mode: EchoMode) {
    this.mode = mode;
  }

  /** `undefined` while the reads so far leave it open. */
  get echoes(): boolean | undefined {
    if (this.#heard || this.mode === "on") return true;
    return this.mode === "off" || this.#evidenceAgainst >= CERTAIN ? false : undefined;
  }

  heard(): void {
    this.#heard = true;
    this.#evidenceAgainst = 0;
  }

  /** A read was answered with no echo before it. */
  missed(noiseBytes: number): void {
    const clean = noiseBytes < LEAST_ECHO_REMAINS;
    if (this.#heard) this.#evidenceAgainst += clean ? 1 : 0;
    else this.#evidenceAgainst += clean ? CERTAIN : 1;
    if (this.#evidenceAgainst >= CERTAIN) this.#heard = false;
  }

  /** A write got an echo and nothing else. If the echo has stopped, that was the reply: the next read tells. */
  question(): void {
    if (this.#heard) this.forget();
  }

  /** After a reconnect it may be another adapter. */
  forget(): void {
    this.#heard = false;
    this.#evidenceAgainst = 0;
  }
}
