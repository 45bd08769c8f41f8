// Checks a spec's shape, and keeps what is sound so that its meaning can be checked in the same run.
import type { z } from "zod";
import type { Path, Report } from "../problem.js";
import { type Spec, specSchema } from "./schema.js";
import { entryAt, type Tree, toPlain } from "./tree.js";

export interface SoundSpec {
  readonly spec: Spec;
  /** Registers and commands left out for their shape. What refers to them is not blamed as well. */
  readonly dropped: ReadonlySet<string>;
}

const TYPES: Readonly<Record<string, string>> = {
  string: "text (put a number in quotes)",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
};

function explain(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case "invalid_type":
      return `must be ${TYPES[issue.expected] ?? "a map of keys and values"}`;
    case "invalid_value":
      return `must be one of ${issue.values.join(", ")}`;
    case "invalid_key":
      return issue.issues.map(explain).join(", ");
    case "too_small":
      return issue.origin === "number"
        ? `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`
        : "is empty";
    case "too_big":
      return `must be at most ${issue.maximum}`;
    default:
      return issue.message;
  }
}

/** The register or command that `path` lies in. */
function rowOf(path: Path): Path | undefined {
  if (path[0] === "tables" && path[2] === "registers" && path.length >= 4) return path.slice(0, 4);
  return path[0] === "commands" && path.length >= 2 ? path.slice(0, 2) : undefined;
}

export function checkShape(tree: Tree, report: Report): SoundSpec | undefined {
  const omitted = new Set<Tree>();
  const dropped = new Set<string>();
  const omit = (path: Path) => {
    const entry = entryAt(tree, path);
    if (entry) omitted.add(entry);
  };

  const result = specSchema.safeParse(toPlain(tree, omitted));
  for (const issue of result.error?.issues ?? []) {
    if (issue.code === "unrecognized_keys") {
      for (const key of issue.keys) {
        const entry = entryAt(tree, [...issue.path, key]);
        const bare = entry?.kind === "scalar" && entry.value === null;
        const remedy = bare
          ? "inside { }, put text with a comma in quotes"
          : "spec/schema.json lists the keys";
        report([...issue.path, key], `is an unknown key; ${remedy}`);
        omit([...issue.path, key]);
      }
      continue;
    }
    report(issue.path, entryAt(tree, issue.path) ? explain(issue) : "is missing");
    const row = rowOf(issue.path);
    if (row) dropped.add(String(row.at(-1)));
    omit(row ?? issue.path.slice(0, 1));
  }

  const spec = result.data ?? specSchema.safeParse(toPlain(tree, omitted)).data;
  return spec && { spec, dropped };
}
