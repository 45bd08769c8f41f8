export {
  type CalibrateOptions,
  type Calibration,
  calibrate,
  doubtAboutBar,
  storeReference,
} from "./calibrate.js";
export { bandDrift, type Drift, type DriftOptions, driftNames } from "./drift.js";
export { sealCsvLayout } from "./seal-csv.js";
export { type Seal, type SealOptions, SealTracker, sealNames } from "./seal-tracker.js";
export { type WatchSealsOptions, watchSeals } from "./watch-seals.js";
