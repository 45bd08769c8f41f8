import type { Transport } from "@thermoctl/core";
import { Cable } from "./cable.js";

interface Pluggable {
  /** Hangs up on whoever has the device open, and removes its path. */
  unplug(): Promise<void>;
  /** Puts a new device at the same path, unplugging first if need be. */
  replug(): Promise<void>;
  close(): Promise<void>;
}

/** A real serial device, and the far end of its line. The far end notices no unplug, like a controller. */
export interface Pty extends Pluggable {
  /** What the program under test opens. */
  readonly path: string;
  /** The far end, for a simulated line to serve. */
  readonly transport: Transport;
  /** Sends to the program under test. Resolves once the system has the bytes; they are lost while unplugged. */
  write(bytes: Uint8Array): Promise<void>;
  /** Hears what the program under test sends. Returns a function that stops listening. */
  onData(listener: (bytes: Uint8Array) => void): () => void;
}

/** Two serial devices, joined as by a null-modem cable. */
export interface PtyPair extends Pluggable {
  readonly paths: readonly [string, string];
}

export async function openPty(): Promise<Pty> {
  const listeners = new Set<(bytes: Uint8Array) => void>();
  const cable = new Cable(["tty"], (bytes) => {
    for (const listener of listeners) listener(bytes);
  });
  const path = cable.path("tty");
  const write = (bytes: Uint8Array) => cable.write(bytes);
  const onData = (listener: (bytes: Uint8Array) => void) => {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  };
  const transport: Transport = {
    name: `far end of ${path}`,
    async connect(listener) {
      const stop = onData((bytes) => listener.data(bytes));
      let open = true;
      return {
        write: (bytes) => (open ? write(bytes) : Promise.reject(new Error("The connection is closed."))),
        async close() {
          open = false;
          stop();
        },
      };
    },
  };
  return { path, transport, write, onData, ...(await plugIn(cable)) };
}

export async function ptyPair(): Promise<PtyPair> {
  const cable = new Cable(["ttyA", "ttyB"]);
  return { paths: [cable.path("ttyA"), cable.path("ttyB")], ...(await plugIn(cable)) };
}

async function plugIn(cable: Cable): Promise<Pluggable> {
  await cable.replug();
  return { unplug: () => cable.unplug(), replug: () => cable.replug(), close: () => cable.close() };
}
