const UNITS = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["m", 60_000],
] as const;

/** `45s`, `3m`, `2h`: rounded down, since it is mostly an age. */
export function shortDuration(ms: number): string {
  const [unit, size] = UNITS.find(([, each]) => ms >= (ms % each === 0 ? each : 2 * each)) ?? ["s", 1000];
  return `${Math.floor(Math.max(0, ms) / size)}${unit}`;
}

/** The local time, as `2026-12-21 14:03:07.250`. */
export const localTime = (time: Date): string =>
  new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 23).replace("T", " ");

export const timeOfDay = (time: Date): string => localTime(time).slice(11, 19);
