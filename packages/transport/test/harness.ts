import { MockBinding, type MockPortBinding } from "@serialport/binding-mock";
import type { BindingInterface } from "@serialport/bindings-cpp";
import { ThermoctlError, type Transport } from "@thermoctl/core";
import { openPty } from "@thermoctl/testing";
import { expect, onTestFinished, vi } from "vitest";

export const REQUEST = Uint8Array.of(0x01, 0x03, 0x00, 0x00, 0x00, 0x01, 0x84, 0x0a);
export const REPLY = Uint8Array.of(0x01, 0x03, 0x02, 0x00, 0xfa, 0x38, 0x07);

export const eventually = (check: () => void) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

/** Gives a second, unwanted event the time to show. */
export const settle = () => new Promise((resolve) => setTimeout(resolve, 30));

/** Connects, and records what the listener is told. */
export async function attach(transport: Transport) {
  const chunks: Uint8Array[] = [];
  const losses: Error[] = [];
  const connection = await transport.connect({
    data: (bytes) => chunks.push(bytes),
    lost: (cause) => losses.push(cause),
  });
  onTestFinished(connection.close);
  const heard = () => chunks.flatMap((chunk) => [...chunk]);
  return {
    ...connection,
    losses,
    heard,
    hears: (bytes: Iterable<number>) => eventually(() => expect(heard()).toEqual([...bytes])),
    isLost: () => eventually(() => expect(losses).toMatchObject([{ code: "port-lost" }])),
  };
}

/** The code and message with which connecting fails. */
export async function refusal(transport: Transport): Promise<string> {
  const error = await attach(transport).catch((cause: unknown) => cause);
  if (error instanceof ThermoctlError) return `${error.code}: ${error.message}`;
  throw new Error("Expected a ThermoctlError", { cause: error });
}

/** A pty, and what has reached its far end. */
export async function device() {
  const pty = await openPty();
  onTestFinished(pty.close);
  const received: number[] = [];
  pty.onData((bytes) => received.push(...bytes));
  const receives = (bytes: Iterable<number>) => eventually(() => expect(received).toEqual([...bytes]));
  return { ...pty, received, receives };
}

/** Mock ports with these names. `prepare` can change each one as it opens. */
export function mockPorts(paths: string[], prepare: (port: MockPortBinding) => void = () => {}) {
  MockBinding.reset();
  for (const path of paths) MockBinding.createPort(path, { record: true, manufacturer: "FTDI" });
  const opened: MockPortBinding[] = [];
  const binding: BindingInterface = {
    list: () => MockBinding.list(),
    async open(options) {
      const port = await MockBinding.open(options);
      prepare(port);
      opened.push(port);
      return port;
    },
  };
  return { binding, opened };
}

export function failWith(message: string): () => Promise<never> {
  return () => Promise.reject(new Error(message));
}
