import { findRegisterOrTable, formatValue, printable, type Reading, type Sample } from "@thermoctl/core";
import type { ModelDefinition, RegisterDefinition } from "@thermoctl/registers";

/** What is polled on one controller. */
export interface Source {
  readonly device: { readonly model: ModelDefinition; readonly address: number };
  /** The device's name in a config file. */
  readonly name?: string | undefined;
  /** Registers and tables. */
  readonly names: readonly string[];
}

export interface CsvOptions {
  /** Semicolons and decimal commas, as Excel expects in most of Europe. */
  readonly decimalComma?: boolean | undefined;
}

export interface CsvLayout {
  readonly header: string;
  row(source: Source, sample: Sample): string;
}

/** The registers that a source's names stand for. */
export function registersOf({ device: { model }, names }: Source): RegisterDefinition[] {
  return names.flatMap((name) => {
    const found = findRegisterOrTable(model, name);
    if (!("registers" in found)) return [found];
    return found.registers
      .flatMap((each) => model.registers[each] ?? [])
      .filter(({ access }) => access !== "write");
  });
}

const titleOf = ({ name, unit }: RegisterDefinition) => (unit ? `${name} (${unit})` : name);

/** One row a sample, without line ends. A failed sample has empty values and its `error`. */
export function csvLayout(sources: readonly Source[], { decimalComma = false }: CsvOptions = {}): CsvLayout {
  const separator = decimalComma ? ";" : ",";
  const registers = sources.flatMap(registersOf);
  const titles = [...new Set(registers.map(titleOf))];
  // °C or °F can change at the keypad during a recording, so it has a column and not a heading.
  const unitTitles = registers.some(({ unitFrom }) => unitFrom) ? ["deg"] : [];
  const named = sources.some(({ name }) => name !== undefined);

  function text(value: string): string {
    // A spreadsheet would run text that starts like a formula.
    const safe = printable(value).replace(/^\s*[=+\-@]/, "'$&");
    return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  }

  function cell(register: RegisterDefinition, { value }: Reading): string {
    const shown = formatValue(register, value, "");
    if (typeof value !== "number") return text(shown);
    return decimalComma ? shown.replace(".", ",") : shown;
  }

  return {
    header: ["time", ...(named ? ["device"] : []), "model", "address", ...titles, ...unitTitles, "error"]
      .map(text)
      .join(separator),
    row({ device: { model, address }, name }, { time, readings = {}, error }) {
      const cells = new Map<string, string>();
      for (const [key, reading] of Object.entries(readings)) {
        const register = model.registers[key];
        if (register) cells.set(titleOf(register), cell(register, reading));
        if (register?.unitFrom && reading.unit !== register.unit) cells.set("deg", reading.unit ?? "");
      }
      const who = [...(named ? [text(name ?? "")] : []), model.id, address];
      const values = [...titles, ...unitTitles].map((title) => cells.get(title) ?? "");
      return [time.toISOString(), ...who, ...values, error?.code ?? ""].join(separator);
    },
  };
}
