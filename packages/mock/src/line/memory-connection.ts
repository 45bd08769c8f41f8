import { type Connection, ThermoctlError, type TransportListener } from "@thermoctl/core";
import type { OpenSession } from "./session.js";
import type { Wire } from "./wire.js";

/** A connection within the process. Like an open serial port, it does not outlive an unplug. */
export function connectInMemory(wire: Wire, open: OpenSession, listener: TransportListener): Connection {
  const session = open((bytes) => listener.data(bytes));
  let state: "open" | "lost" | "closed" = "open";
  const end = (next: typeof state) => {
    state = next;
    session.close();
    wire.plugWatchers.delete(lose);
  };
  const gone = () => new ThermoctlError("port-lost", "The mock line was unplugged or closed. Connect again.");
  const lose = () => {
    end("lost");
    // Later, so that `connect` has resolved and the caller is not inside its own `write`.
    void Promise.resolve()
      .then()
      .then(() => state === "lost" && listener.lost(gone()));
  };
  wire.plugWatchers.add(lose);
  return {
    async write(bytes) {
      if (state !== "open") throw gone();
      session.write(bytes);
    },
    close: async () => end("closed"),
  };
}
