export { type Capture, type CaptureOptions, decode } from "./decode.js";
export { type DecodeOptions, explainTraffic } from "./explain.js";
export type { DecodedFrame } from "./frame.js";
export { type SniffOptions, sniff } from "./sniff.js";
export { formatFrame } from "./wording.js";
