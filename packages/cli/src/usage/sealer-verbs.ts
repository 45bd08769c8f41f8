import type { Verb } from "./verb.js";

export const sealerVerbs: readonly Verb[] = [];
