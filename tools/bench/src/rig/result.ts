export interface Result {
  readonly measure: string;
  readonly figure: string;
  readonly target: string;
  readonly met: boolean;
}

export type Measure = () => Promise<Result[]>;

export function quantile(values: readonly number[], share: number): number {
  const value = values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
  if (value === undefined) throw new Error("Nothing was measured.");
  return value;
}

export const median = (values: readonly number[]) => quantile(values, 0.5);
export const percent = (share: number) => `${(100 * share).toFixed(1)} %`;
