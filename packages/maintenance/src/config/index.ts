export {
  type Config,
  type DeviceConfig,
  type LineConfig,
  parseConfig,
  type ReadConfigOptions,
  readConfig,
} from "./config.js";
