export type { Find, Scan, ScanOptions, ScanPort } from "./options.js";
export { scan } from "./scan.js";
