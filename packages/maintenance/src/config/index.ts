export { type Config, type DeviceConfig, type LineConfig, parseConfig, readConfig } from "./config.js";
