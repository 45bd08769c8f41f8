export type Counts = Record<string, number>;

export interface Report {
  exchanges: number;
  calls: number;
  succeeded: number;
  /** Calls that failed, by error code. */
  readonly errors: Counts;
  /** How often each fault struck. */
  readonly strikes: Counts;
  /** Wrong outcomes that a fault made undetectable, as `outcome: fault`. */
  readonly undetectable: Counts;
  /** Wrong outcomes with no such excuse. There must be none. */
  readonly violations: { readonly kind: string; readonly round: number; readonly detail: string }[];
}

export function count(counts: Counts, key: string): void {
  counts[key] = (counts[key] ?? 0) + 1;
}

const listed = (counts: Counts) =>
  Object.entries(counts)
    .sort()
    .map(([key, times]) => `${key} ${times}`)
    .join(", ") || "none";

export function describeReport(title: string, report: Report): string {
  return [
    `${title}: ${report.exchanges} exchanges, ${report.succeeded} of ${report.calls} calls succeeded`,
    `  faults: ${listed(report.strikes)}`,
    `  errors: ${listed(report.errors)}`,
    `  undetectable: ${listed(report.undetectable)}`,
    `  violations: ${report.violations.length}`,
    ...report.violations
      .slice(0, 10)
      .map(({ kind, round, detail }) => `    round ${round}, ${kind}: ${detail}`),
  ].join("\n");
}
