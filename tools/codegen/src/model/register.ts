// From a row of a spec to a register's definition, with every default filled in.
import type { CodeDefinition, RegisterDefinition } from "@thermoctl/registers";
import type { RegisterSpec } from "../spec/entries.js";
import type { Spec } from "../spec/schema.js";
import { registerHazard } from "./hazards.js";
import { codeId, parseScale, precisionOf, wireRange } from "./wire.js";

function accessOf(spec: Spec, table: string, row: RegisterSpec): RegisterDefinition["access"] {
  if (spec.protocol !== "mcshane") return row.access ?? spec.tables[table]?.access ?? "read-write";
  if (row.writeCode === undefined) return "read";
  return row.readCode === undefined ? "write" : "read-write";
}

function codesOf(row: RegisterSpec): Record<string, CodeDefinition> | undefined {
  const codes = row.codes ?? row.bits;
  if (!codes) return undefined;
  return Object.fromEntries(
    Object.entries(codes).map(([name, written]) => {
      const { code, label, italian: labelItalian, text, unit, baudRate, severity } = written;
      const evidence = written.evidence ?? row.evidence ?? "manual";
      return [name, { code, label, labelItalian, evidence, text, unit, baudRate, severity }];
    }),
  );
}

/** The range that the type itself sets. A read-only enum has none, as a unit may report codes that we lack. */
function rangeOfType(row: RegisterSpec, writable: boolean): readonly [number, number] | undefined {
  if (row.type === "switch") return [0, 1];
  const numbers = Object.values(row.codes ?? {}).map(({ code }) => code);
  return writable && numbers.length > 0 ? [Math.min(...numbers), Math.max(...numbers)] : undefined;
}

export function defineRegister(
  spec: Spec,
  table: string,
  name: string,
  row: RegisterSpec,
): RegisterDefinition {
  const { protocol } = spec;
  const ofUnit = row.unit === undefined ? undefined : spec.units?.[row.unit];
  const address = row.address ?? row.writeCode ?? row.readCode ?? 0;
  const access = accessOf(spec, table, row);
  const scale = parseScale(row.scale ?? ofUnit?.scale);
  const { decimals, rounds } = precisionOf(scale);
  const signed = row.signed ?? ofUnit?.signed ?? protocol === "mcshane";
  const [min, max] = rangeOfType(row, access !== "read") ?? wireRange(protocol, { scale, signed });

  const register: RegisterDefinition = {
    name,
    id: protocol === "isc" ? `${table}.${address}` : codeId(protocol, address),
    table,
    label: row.label,
    labelItalian: row.italian,
    address,
    readCode: row.readCode,
    alternateReadCode: row.alternateReadCode,
    access,
    type: row.codes ? "enum" : row.bits ? "bits" : (row.type ?? "number"),
    role: row.role ?? (access === "read" ? "reading" : "config"),
    unit: row.unit,
    unitFrom: row.unitFrom ?? ofUnit?.unitFrom,
    scale,
    decimals,
    rounds: rounds || undefined,
    signed,
    min: row.min ?? min,
    max: row.max ?? max,
    codes: codesOf(row),
    limit: row.limit,
    mode: row.mode,
    off: row.off,
    appliedBy: row.appliedBy,
    sinceFirmware: row.sinceFirmware,
    optional: row.optional || (row.sinceFirmware === undefined ? undefined : true),
    evidence: row.evidence ?? "manual",
    note: row.note,
    example: row.example,
  };
  return { ...register, hazard: registerHazard(register, row.hazard) };
}
