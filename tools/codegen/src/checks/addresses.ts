// Where things are on the wire: every number fits its field, and none is used twice.
import type { Protocol } from "@thermoctl/registers";
import type { RegisterRow } from "../model/model.js";
import { codeId, WIRES } from "../model/wire.js";
import type { Path } from "../problem.js";
import { type Context, claims } from "./context.js";

type Claim = (path: Path, number: number | undefined, owner: string, scope?: string) => void;

const MCSHANE_KEYS = ["writeCode", "readCode", "alternateReadCode"] as const;

function numbering(context: Context, noun: string, most: number): Claim {
  const { protocol } = context.spec;
  const claim = claims(context, "each needs its own");
  return (path, number, owner, scope = "") => {
    if (number === undefined) return;
    if (number > most) {
      context.report(
        path,
        `is ${codeId(protocol, number)}, but a frame carries at most ${codeId(protocol, most)}`,
      );
    }
    // The manuals print these codes in hex, so a bare 28 would silently be another command.
    if (protocol === "mcshane" && !context.sourceAt(path)?.startsWith("0x")) {
      context.report(path, "must be written in hex, like 0x1c");
    }
    claim(path, `${noun} ${scope}${codeId(protocol, number)}`, owner);
  };
}

/** Two names may share an address if no mode makes both valid. */
function isLaterMode({ registers }: Context, row: RegisterRow): boolean {
  const { id, mode, readCode } = row.defined;
  const earlier = registers.slice(0, registers.indexOf(row)).filter(({ defined }) => defined.id === id);
  return (
    mode !== undefined &&
    earlier.length > 0 &&
    earlier.every(
      ({ defined }) =>
        defined.readCode === readCode &&
        defined.mode?.register === mode.register &&
        !defined.mode.values.some((value) => mode.values.includes(value)),
    )
  );
}

function checkKeysOfProtocol({ spec, registers, report }: Context): void {
  const only = <Entry>(protocols: Protocol[], path: Path, entry: Entry, keys: readonly (keyof Entry)[]) => {
    if (protocols.includes(spec.protocol)) return;
    for (const key of keys) {
      if (entry[key] !== undefined)
        report([...path, key], `has no meaning on the ${spec.protocol} protocol; remove it`);
    }
  };
  only(["modbus"], [], spec, ["commandAddress"]);
  only(["isc"], [], spec, ["unusedMessages"]);
  only(["isc"], ["addresses"], spec.addresses, ["setMessage"]);
  only(["modbus"], ["addresses"], spec.addresses, ["broadcast"]);
  for (const [name, table] of Object.entries(spec.tables)) {
    only(["isc"], ["tables", name], table, ["readMessage", "writeMessage", "length"]);
    only(["isc", "modbus"], ["tables", name], table, ["access", "reserved"]);
  }
  for (const { path, written } of registers) {
    only(["mcshane"], path, written, MCSHANE_KEYS);
    only(["isc", "modbus"], path, written, ["address", "access"]);
    for (const [name, code] of Object.entries(written.codes ?? {})) {
      only(["isc"], [...path, "codes", name], code, ["text"]);
    }
  }
}

/** Reads, writes and commands share one set of codes. */
function checkMcShaneCodes(context: Context): void {
  const claim = numbering(context, "code", WIRES.mcshane.mostAddress);
  for (const row of context.registers) {
    const { path, written, defined } = row;
    if (written.writeCode === undefined && written.readCode === undefined) {
      context.report(path, "needs a readCode, a writeCode or both");
    } else if (written.alternateReadCode !== undefined && written.readCode === undefined) {
      context.report([...path, "alternateReadCode"], "needs a readCode beside it");
    }
    if (isLaterMode(context, row)) continue;
    for (const key of MCSHANE_KEYS) claim([...path, key], written[key], defined.name);
  }
  for (const { path, defined } of context.commands) claim([...path, "code"], defined.code, defined.name);
  checkForbidden(context, claim);
}

function checkForbidden({ definition }: Context, claim: Claim): void {
  for (const [index, { code }] of definition.forbiddenCommands.entries()) {
    claim(["forbiddenCommands", index, "code"], code, "a forbidden command");
  }
}

function checkRows(context: Context, claim: Claim): void {
  const { spec, report } = context;
  const scopeOf = (table: string) => (spec.protocol === "isc" ? `${table}.` : "");
  for (const [table, { reserved = [] }] of Object.entries(spec.tables)) {
    for (const [index, { address, to = address }] of reserved.entries()) {
      const path = ["tables", table, "reserved", index];
      if (to < address) report([...path, "to"], `is below the address ${address}`);
      for (let each = address; each <= to; each++) claim(path, each, "a reserved row", scopeOf(table));
    }
  }
  for (const row of context.registers) {
    const { path, written, defined } = row;
    if (written.address === undefined) report([...path, "address"], "is missing");
    else if (!isLaterMode(context, row)) {
      claim([...path, "address"], written.address, defined.name, scopeOf(defined.table));
    }
  }
}

/** A whole-table frame has no item numbers, so one missing row would shift every value after it. */
function checkIscTables({ definition, registers, dropped, report }: Context, claimMessage: Claim): void {
  for (const { name, readMessage, writeMessage, length, reserved } of Object.values(definition.tables)) {
    const path = ["tables", name];
    const rows = registers.filter(({ defined }) => defined.table === name);
    claimMessage([...path, "readMessage"], readMessage, `reading ${name}`);
    claimMessage([...path, "writeMessage"], writeMessage, `writing ${name}`);
    if (readMessage === undefined) report([...path, "readMessage"], "is missing");
    if (writeMessage === undefined && rows.some(({ defined }) => defined.access !== "read")) {
      report([...path, "writeMessage"], "is missing, but the table has writable registers");
    }
    if (length === undefined) {
      report([...path, "length"], "is missing");
      continue;
    }
    const items = [...reserved, ...rows.map(({ defined }) => defined)].map(({ address }) => address);
    const missing = Array.from({ length }, (_, item) => item).filter((item) => !items.includes(item));
    const beyond = items.filter((item) => item >= length);
    if (missing.length > 0 && dropped.size === 0) {
      report(
        [...path, "length"],
        `is ${length}, but no register or reserved row is item ${missing.join(", ")}`,
      );
    }
    if (beyond.length > 0)
      report([...path, "length"], `is ${length}, which leaves out item ${beyond.join(", ")}`);
  }
}

export function checkAddresses(context: Context): void {
  const { spec, commands, report } = context;
  checkKeysOfProtocol(context);
  if (spec.protocol === "mcshane") {
    checkMcShaneCodes(context);
    return;
  }

  const isIsc = spec.protocol === "isc";
  const claimAddress = numbering(context, isIsc ? "item" : "address", WIRES[spec.protocol].mostAddress);
  const claimCode = numbering(context, isIsc ? "message" : "code", WIRES[spec.protocol].mostCommand);
  checkRows(context, claimAddress);
  if (isIsc) {
    checkIscTables(context, claimCode);
    claimCode(["addresses", "setMessage"], spec.addresses.setMessage, "setting the address");
    for (const [index, message] of (spec.unusedMessages ?? []).entries()) {
      claimCode(["unusedMessages", index], message, "an unused message");
    }
  } else {
    claimAddress(["commandAddress"], spec.commandAddress, "commandAddress");
    if (commands.length > 0 && spec.commandAddress === undefined) {
      report(["commands"], "need a commandAddress, the register that takes them");
    }
  }
  for (const { path, defined } of commands) claimCode([...path, "code"], defined.code, defined.name);
  checkForbidden(context, claimCode);
}
