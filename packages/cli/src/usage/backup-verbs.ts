import { connection, flag } from "./flags.js";
import type { Verb } from "./verb.js";

const ISX = "-p COM3 -m thermosald-isx -a 1";

export const backupVerbs: readonly Verb[] = [
  {
    usage: "backup <file>",
    summary: "save a controller's settings as readable YAML",
    examples: [
      [`left-jaw.yaml ${ISX}`, "to a new file"],
      [
        "left-jaw.yaml --force --secrets --config plant.yaml --device left-jaw",
        "over the old one, with the password",
      ],
    ],
    flags: () => [
      flag("--force", "replace the file if it exists"),
      flag("--secrets", "include the password"),
      ...connection(),
    ],
    load: () => import("../verbs/backup.js"),
  },
  {
    usage: "diff <file> [other]",
    summary: "compare a backup with a controller, or with another backup",
    details: "It exits 1 if they differ.",
    examples: [
      [`left-jaw.yaml ${ISX}`, "what has changed since the backup"],
      ["left-jaw.yaml right-jaw.yaml", "two files"],
    ],
    flags: connection,
    load: () => import("../verbs/diff.js"),
  },
  {
    usage: "restore <file>",
    summary: "write a backup or a recipe to a controller",
    details:
      "It shows its plan and asks, writes what differs, verifies, and saves.\nIf it is interrupted, run it again.",
    examples: [
      [`left-jaw.yaml --dry-run ${ISX}`, "only show the plan"],
      [`left-jaw.yaml ${ISX}`, "set up a replacement"],
      [`thin-film.yaml --yes --no-save ${ISX}`, "apply a recipe until the next power cut"],
    ],
    flags: () => [
      flag("--dry-run", "show the plan, and write nothing"),
      flag("--link", "also restore link settings, such as address and baud rate"),
      flag("--no-save", "do not save to EEPROM"),
      ...connection(),
    ],
    load: () => import("../verbs/restore.js"),
  },
];
