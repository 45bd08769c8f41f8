export { toHex } from "./bytes.js";
export type { Codec, Parsed, Parser } from "./codec.js";
export { FrameReader, type Piece } from "./frame-reader.js";
export { ISC_WHOLE_TABLE, type IscMessage, isc } from "./isc.js";
export { type McShaneReply, type McShaneRequest, mcshane } from "./mcshane.js";
export {
  describeModbusException,
  type ModbusReply,
  type ModbusRequest,
  modbusExceptions,
  modbusFunction,
} from "./modbus-pdu.js";
export { modbusRtu } from "./modbus-rtu.js";
export { type ModbusTcp, modbusTcp } from "./modbus-tcp.js";
export { fromIscField, fromModbusWord, fromRaw, toIscField, toModbusWord, toRaw } from "./scale.js";
