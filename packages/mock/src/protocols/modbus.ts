import {
  fromModbusWord,
  type ModbusReply,
  type ModbusRequest,
  modbusExceptions,
  modbusFunction,
  modbusRtu,
  toModbusWord,
} from "@thermoctl/core/codecs";
import type { RegisterDefinition } from "@thermoctl/registers";
import type { Unit } from "../controller/unit.js";
import { groupBy, inForce, perModel, type Responder } from "./responder.js";

const MOST_WORDS = 125;
const { illegalFunction, illegalDataAddress, illegalDataValue } = modbusExceptions;

const mapOf = perModel((model) => ({
  registers: groupBy(Object.values(model.registers), ({ address }) => [address]),
  commands: groupBy(Object.values(model.commands), ({ address }) => [address]),
  free: new Set(
    Object.values(model.tables).flatMap(({ reserved }) =>
      reserved.flatMap((slot) => (slot.readable ? [slot.address] : [])),
    ),
  ),
}));

/** Returns the words, or an exception code. */
function read(unit: Unit, first: number, count: number): number[] | number {
  if (count < 1 || count > MOST_WORDS) return illegalDataValue;
  const { registers, free } = mapOf(unit);
  const block: (RegisterDefinition | undefined)[] = [];
  const names: string[] = [];
  for (let address = first; address < first + count; address++) {
    const register = inForce(unit, registers.get(address));
    if (register ? !unit.answers(register) : !free.has(address)) return illegalDataAddress;
    block.push(register);
    if (register) names.push(register.name);
  }
  const values = unit.read(names);
  let next = 0;
  return block.map((register) => (register ? toModbusWord(register, values[next++] ?? 0) : 0));
}

/** Returns an exception code if it refuses. */
function write(unit: Unit, address: number, word: number): number | undefined {
  const { registers, commands } = mapOf(unit);
  if (commands.has(address)) {
    const command = commands.get(address)?.find(({ code }) => code === word);
    if (!command) return illegalDataValue;
    unit.run(command.name);
    return undefined;
  }
  const register = inForce(unit, registers.get(address));
  if (!register || register.access === "read" || !unit.has(register)) return illegalDataAddress;
  const raw = fromModbusWord(register, word);
  if (!unit.accepts(register, raw)) return illegalDataValue;
  unit.write({ [register.name]: raw });
  return undefined;
}

export const refusal = (request: ModbusRequest, exception: number): ModbusReply => ({
  unit: request.unit,
  kind: "exception",
  function: modbusFunction(request),
  exception,
});

function answer(unit: Unit, request: ModbusRequest): ModbusReply {
  if (request.kind === "read") {
    const values = read(unit, request.address, request.count);
    return typeof values === "number"
      ? refusal(request, values)
      : { unit: request.unit, kind: "read", values };
  }
  if (request.kind !== "write") return refusal(request, illegalFunction);
  const exception = write(unit, request.address, request.value);
  return exception === undefined ? request : refusal(request, exception);
}

export const modbusResponder: Responder<ModbusRequest> = {
  parse: modbusRtu.parseRequest,
  respond(unit, { type, message: request }) {
    if (type === "damaged") return undefined;
    if (request.unit === unit.model.addresses.broadcast) {
      if (request.kind === "write") write(unit, request.address, request.value);
      return undefined;
    }
    return unit.isAt(request.unit) ? modbusRtu.encodeReply(answer(unit, request)) : undefined;
  },
};
