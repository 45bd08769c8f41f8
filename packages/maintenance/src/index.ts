export { type DecodeOptions, explainTraffic } from "./decode/explain.js";
export { formatFrame } from "./decode/wording.js";
export { type CsvLayout, type CsvOptions, csvLayout, registersOf, type Source } from "./record/csv.js";
