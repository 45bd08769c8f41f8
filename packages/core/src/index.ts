export type { LineSettings } from "@thermoctl/registers";
export { type Clock, sleep, systemClock } from "./clock.js";
export type { Value } from "./codecs/scale.js";
export { type ErrorCode, errorCodes, type Frame, ThermoctlError } from "./errors.js";
export { type Connection, type Transport, type TransportListener, wireTimeMs } from "./transport.js";
