// Lays the installed dependencies out as plain folders. pnpm's own layout is made of symlinks, which a zip
// cannot bring to Windows, and a new install would not give the versions that the tests ran with.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Manifest, manifestOf } from "./workspace.js";

export interface Placed {
  /** Where it is installed. */
  readonly source: string;
  /** Where it goes, such as `node_modules/a/node_modules/b/`. */
  readonly path: string;
}

interface Dependent extends Placed {
  /** The places whose node_modules it sees, nearest first. */
  readonly scopes: readonly string[];
}

/** Every package that the one in `folder` needs to run, each at the top unless another version is in the way. */
export function layOut(folder: string): Placed[] {
  const sources = new Map<string, string>();
  const queue: Dependent[] = [{ source: realpathSync(folder), path: "", scopes: [""] }];
  for (const dependent of queue) {
    for (const name of needs(manifestOf(dependent.source))) {
      const source = locate(name, dependent.source);
      const pathIn = (scope: string) => `${scope}node_modules/${name}/`;
      const seen = dependent.scopes.map((scope) => sources.get(pathIn(scope))).find(Boolean);
      if (seen === source) continue;
      const path = pathIn(seen ? dependent.path : "");
      sources.set(path, source);
      queue.push({ source, path, scopes: [path, ...(seen ? dependent.scopes : [""])] });
    }
  }
  return [...sources].map(([path, source]) => ({ path, source }));
}

function needs({ name, dependencies, optionalDependencies = {}, ...peers }: Manifest): string[] {
  if (Object.keys(optionalDependencies).length > 0) {
    throw new Error(`${name} has optional dependencies, which may differ by system. Decide which to ship.`);
  }
  const required = Object.keys(peers.peerDependencies ?? {}).filter(
    (peer) => !peers.peerDependenciesMeta?.[peer]?.optional,
  );
  return [...Object.keys(dependencies ?? {}), ...required].filter((need) => !need.startsWith("@types/"));
}

function locate(name: string, dependent: string): string {
  for (let folder = dependent; folder !== dirname(folder); folder = dirname(folder)) {
    const candidate = join(folder, "node_modules", name);
    if (existsSync(candidate)) return realpathSync(candidate);
  }
  throw new Error(`${dependent} needs ${name}, which is not installed. Run "pnpm install".`);
}
