import type { Transport } from "@thermoctl/core";
import type { ModelDefinition } from "@thermoctl/registers";
import type { Symptoms } from "./probe-line.js";

/** Switching a driver on or off leaves a stray byte or two, which means nothing. */
export const NOISY_BYTES = 8;

function symptomOf({ echoes, noiseBytes, replies }: Symptoms, gateway: Transport["gateway"]): string {
  if (gateway === "modbus-tcp") {
    return replies > 0
      ? "The gateway answers, but no unit behind it does. Check its baud rate and stop bits, and the wiring."
      : "The gateway says nothing. If it passes bytes on unchanged, use tcp:// in place of modbus-tcp://.";
  }
  if (replies > 0)
    return "Replies came, but too late or too seldom to tell whose they were. Try a longer timeout, such as 1000 ms.";
  if (noiseBytes >= NOISY_BYTES) {
    return `${noiseBytes} bytes came back, but no valid frame. Check for swapped A and B wires, another baud rate or parity, missing termination, or two units at one address.`;
  }
  if (echoes > 0)
    return "Only the adapter's own echo came back, so the adapter works. Check the controller's power, and the wires from the adapter to it.";
  return gateway
    ? "Nothing came back. Check the gateway's baud rate and wiring. If it speaks Modbus TCP, use modbus-tcp:// in place of tcp://."
    : "Nothing came back. Check the controller's power, that this is the adapter's port, and try A and B the other way round.";
}

/** What to check when no unit answered. */
export function whatToCheck(
  symptoms: Symptoms,
  gateway: Transport["gateway"],
  models: readonly ModelDefinition[],
): string[] {
  // Variants of a model share their checks.
  const checks = new Map(models.toReversed().map(({ checks, label }) => [checks.join("; "), label]));
  return [
    symptomOf(symptoms, gateway),
    ...[...checks].reverse().map(([text, label]) => `${label}: check ${text}.`),
  ];
}
