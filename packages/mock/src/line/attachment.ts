import type { Connection, Transport } from "@thermoctl/core";
import type { OpenSession } from "./session.js";

/** A mock line served on a serial device. */
export interface MockAttachment {
  /** Resolves when serving ends: with the cause if the device was lost, with nothing after `close`. */
  readonly ended: Promise<Error | undefined>;
  close(): Promise<void>;
}

export async function serveTransport(open: OpenSession, transport: Transport): Promise<MockAttachment> {
  let connection: Connection | undefined;
  let end: (cause: Error | undefined) => void;
  const ended = new Promise<Error | undefined>((resolve) => {
    end = resolve;
  });
  // A failed write means a lost device, which `lost` reports.
  const session = open((bytes) => void connection?.write(bytes).catch(() => {}));
  void ended.then(session.close);
  try {
    connection = await transport.connect({ data: session.write, lost: (cause) => end(cause) });
  } catch (error) {
    session.close();
    throw error;
  }
  return {
    ended,
    async close() {
      end(undefined);
      await connection.close();
    },
  };
}
