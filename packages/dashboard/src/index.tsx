import { type Device, findRegister, formatValue, type Sample } from "@thermoctl/core";
import { Box, render, Text, useApp, useInput } from "ink";
import { useEffect, useState } from "react";

interface Shown {
  readonly name: string;
  readonly device: Device;
  readonly names: readonly string[];
}

const COLUMNS = ["temperature", "setpoint", "status", "alarm"];
const lineOf = (name: string, cells: readonly string[]) =>
  name.padEnd(20) + cells.map((cell) => cell.padEnd(14)).join("");

function Row({ name, device, names }: Shown) {
  const [sample, setSample] = useState<Sample>();
  useEffect(() => {
    const stop = new AbortController();
    void (async () => {
      for await (const each of device.watch(names, { intervalMs: 200, signal: stop.signal })) setSample(each);
    })();
    return () => stop.abort();
  }, [device, names]);
  const cells = COLUMNS.map((column) => {
    const reading = sample?.readings?.[column];
    return reading ? formatValue(findRegister(device.model, column), reading.value, reading.unit) : "-";
  });
  return <Text wrap="truncate">{lineOf(name, sample?.error ? [sample.error.code] : cells)}</Text>;
}

function Overview({ devices }: { devices: readonly Shown[] }) {
  const { exit } = useApp();
  useInput((input) => {
    if (input === "q") exit();
  });
  return (
    <Box flexDirection="column">
      <Text bold>{lineOf("device", COLUMNS)}</Text>
      {devices.map((each) => (
        <Row key={each.name} {...each} />
      ))}
      <Text dimColor>q quit</Text>
    </Box>
  );
}

/** Shows live readings until the user quits or the signal aborts. */
export async function showDashboard(devices: readonly Shown[], signal: AbortSignal): Promise<void> {
  const app = render(<Overview devices={devices} />);
  signal.addEventListener("abort", () => app.unmount());
  await app.waitUntilExit();
}
