export { type CsvLayout, type CsvOptions, csvLayout, registersOf, type Source } from "./csv.js";
