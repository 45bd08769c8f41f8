export { type DiagnoseOptions, type Diagnosis, diagnose } from "./diagnose.js";
export type { Finding } from "./finding.js";
export type { LineQuality } from "./line-quality.js";
export { formatDiagnosis } from "./report.js";
