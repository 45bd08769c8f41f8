import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Ptys behind symlinks that keep their names across an unplug. */
export class Cable {
  readonly #folder = mkdtempSync(join(tmpdir(), "thermoctl-pty-"));
  readonly #names: readonly string[];
  readonly #onData: (bytes: Uint8Array) => void;
  readonly #writes: (() => void)[] = [];
  #host: ChildProcess | undefined;

  constructor(names: readonly string[], onData: (bytes: Uint8Array) => void = () => {}) {
    this.#names = names;
    this.#onData = onData;
  }

  path(name: string): string {
    return join(this.#folder, name);
  }

  async replug(): Promise<void> {
    await this.unplug();
    const links = this.#names.map((name) => this.path(name));
    const host = fork(new URL("pty-host.js", import.meta.url), links, {
      serialization: "advanced",
      execArgv: [],
    });
    this.#host = host;
    await new Promise<void>((resolve, reject) => {
      host.on("error", reject);
      host.on("exit", () => {
        if (this.#host === host) this.#host = undefined;
        for (const written of this.#writes.splice(0)) written();
        reject(new Error("The pty could not be opened. Ptys need Linux or macOS."));
      });
      host.on("message", (message) => {
        if (message instanceof Uint8Array) this.#onData(Uint8Array.from(message));
        else if (message === "ready") resolve();
        else this.#writes.shift()?.();
      });
    });
  }

  write(bytes: Uint8Array): Promise<void> {
    const host = this.#host;
    if (!host) return Promise.resolve();
    return new Promise((resolve) => {
      this.#writes.push(resolve);
      host.send(bytes);
    });
  }

  async unplug(): Promise<void> {
    const host = this.#host;
    this.#host = undefined;
    // The links go first: another test may be given the same /dev/pts number at once.
    for (const name of this.#names) rmSync(this.path(name), { force: true });
    if (!host) return;
    host.kill();
    await once(host, "exit");
  }

  async close(): Promise<void> {
    await this.unplug();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
