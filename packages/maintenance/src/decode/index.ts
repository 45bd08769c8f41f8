export { type DecodeOptions, explainTraffic } from "./explain.js";
export { formatFrame } from "./wording.js";
