import { ThermoctlError } from "@thermoctl/core";
import type { ListedPort, PortSystem } from "./port.js";

interface Known {
  readonly port: ListedPort;
  /** Cheap adapters can share a serial number, and then it does not say which is ours. */
  readonly hasTwin: boolean;
}

/** Remembers which adapter a path first led to, and finds it again after a replug. */
export class AdapterTracker {
  readonly #system: PortSystem;
  #path: string;
  #known: Promise<Known | undefined> | undefined;

  constructor(system: PortSystem, path: string) {
    this.#system = system;
    this.#path = path;
  }

  /** Learns the adapter in the background. Call the result when the connection ends. */
  identify(): () => void {
    let connected = true;
    const timer = setTimeout(() => {
      const name = this.#system.resolve(this.#path);
      const earlier = this.#known;
      this.#known = this.#system.list().then(
        (ports) => {
          // After a loss, the name may already be another adapter's.
          const port = connected ? ports.find(({ path }) => path === name) : undefined;
          if (!port?.serialNumber) return earlier;
          return { port, hasTwin: ports.some((other) => other !== port && isSame(other, port)) };
        },
        () => earlier,
      );
    }, this.#system.identifyAfterMs).unref();
    return () => {
      connected = false;
      clearTimeout(timer);
    };
  }

  /** The path to open now. */
  async locate(): Promise<string> {
    const known = await this.#known;
    if (!known) return this.#path;
    const ports = await this.#system.list();
    const name = this.#system.resolve(this.#path);
    const matches = ports.filter((port) => isSame(port, known.port));
    if (matches.some(({ path }) => path === name)) return this.#path;
    const [moved] = matches;
    if (moved && matches.length === 1 && !known.hasTwin) {
      this.#path = moved.path;
      return moved.path;
    }
    const adapter = `adapter with serial number ${known.port.serialNumber}`;
    throw new ThermoctlError(
      "port-missing",
      ports.some(({ path }) => path === name)
        ? `${this.#path} is now a different adapter. Plug the ${adapter} back in, or start again to use the new one.`
        : `The ${adapter} is no longer at ${this.#path}. Plug it back in.`,
    );
  }
}

function isSame(a: ListedPort, b: ListedPort): boolean {
  return (["serialNumber", "vendorId", "productId", "socket"] as const).every((key) => a[key] === b[key]);
}
