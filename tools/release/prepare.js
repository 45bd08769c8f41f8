// Builds the command when npm installs this repository from git. npm cannot build the workspace, since it
// does not understand `workspace:`, so this fetches the pinned pnpm. Under pnpm it does nothing.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";

const installer = process.env.npm_execpath ?? "";

// Flags of the outer install arrive as variables. These would send pnpm elsewhere, or leave out the compiler.
const OUTER_FLAGS = /^(node_env|npm_config_(global|location|prefix|omit|only|production|force|dry_run))$/i;

function pnpm(...args) {
  const { packageManager } = JSON.parse(readFileSync("package.json", "utf8"));
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_FLAGS.test(name)));
  const { status } = spawnSync(
    process.execPath,
    [installer, "exec", "--yes", `--package=${packageManager}`, "--", "pnpm", ...args],
    // `npm pack` keeps stdout for its answer.
    { stdio: ["ignore", 2, 2], env: { ...env, CI: "1", TURBO_TELEMETRY_DISABLED: "1" } },
  );
  if (status !== 0) process.exit(status ?? 1);
}

// With --global, npm links the package's place to its temporary clone, unpacks through the link, and deletes
// the clone (npm/cli#6984). That ends in pages of errors, or in a command that is not there.
function refuseBrokenInstall() {
  const { npm_config_global: global, npm_config_install_links: copies } = process.env;
  if (global !== "true" || copies === "true" || !basename(process.cwd()).startsWith("git-clone")) return;
  console.error("thermoctl: npm cannot install it globally from git by default. Add --install-links.");
  process.exit(1);
}

if (basename(installer) === "npm-cli.js") {
  refuseBrokenInstall();
  pnpm("install", "--frozen-lockfile", "--ignore-scripts");
  pnpm("run", "build", "--filter=@thermoctl/cli");
}
