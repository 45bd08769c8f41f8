import type { Verb } from "./verb.js";

export const lineVerbs: readonly Verb[] = [];
