import { fileURLToPath } from "node:url";
import { generate } from "./generate.js";

const { exitCode, lines } = generate(
  fileURLToPath(new URL("../../..", import.meta.url)),
  process.argv.slice(2),
);
(exitCode === 0 ? process.stdout : process.stderr).write(`${lines.join("\n")}\n`);
process.exitCode = exitCode;
