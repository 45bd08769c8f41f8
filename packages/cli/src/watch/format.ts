import type { CommonFlags } from "../usage/flags.js";
import { misuse } from "../usage/values.js";

export interface RowFlags extends CommonFlags {
  readonly format?: "text" | "csv" | "jsonl" | undefined;
  readonly decimalComma?: boolean;
}

/** The format of rows on stdout. */
export function formatOf({
  json,
  decimalComma,
  format = json ? "jsonl" : decimalComma ? "csv" : "text",
}: RowFlags) {
  if (json && format !== "jsonl") throw misuse(`--json contradicts --format ${format}. Give one of them.`);
  if (decimalComma && format !== "csv")
    throw misuse("--decimal-comma is for CSV. Use --format csv, or leave it out.");
  return format;
}
