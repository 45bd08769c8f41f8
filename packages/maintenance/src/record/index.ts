export { type CsvLayout, type CsvOptions, csvLayout, registersOf, type Source } from "./csv.js";
export { type RecordOptions, record } from "./record.js";
export { openRecording, type Recording, type RecordingOptions } from "./recording.js";
