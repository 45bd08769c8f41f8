export type * from "./definition.js";
export * from "./generated/index.js";
