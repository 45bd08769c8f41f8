import type { Verb } from "./verb.js";

export const backupVerbs: readonly Verb[] = [];
