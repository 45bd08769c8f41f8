import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const PACKAGES = fileURLToPath(new URL("../../../packages", import.meta.url));

function entryPoints() {
  const manifests = readdirSync(PACKAGES).map((name) => join(PACKAGES, name, "package.json"));
  return manifests.filter(existsSync).flatMap((path) => {
    const { name, exports = {} } = JSON.parse(readFileSync(path, "utf8"));
    return Object.entries(exports)
      .filter(([, target]) => target.types)
      .map(([subpath, { types }]) => ({
        name: name + subpath.slice(1),
        folder: dirname(path),
        file: join(dirname(path), types),
      }));
  });
}

/** Each entry point's exports as the built packages declare them, and the unexported types that those rest on. */
export function declarations() {
  const entries = entryPoints();
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  return entries.flatMap(({ name, folder, file }) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    const names = new Map(exported.map((symbol) => [resolved(symbol), symbol.name]));
    const texts = [];
    // The map grows as it is walked.
    for (const [symbol, publicName] of names) {
      for (const node of symbol.declarations) {
        const source = node.getSourceFile();
        const visit = (child) => {
          const used = ts.isIdentifier(child) && checker.getSymbolAtLocation(child);
          const [declared] = (used && resolved(used).declarations) || [];
          const isOwn =
            declared &&
            join(declared.getSourceFile().fileName).startsWith(folder) &&
            ts.isSourceFile(declared.parent ?? declared);
          if (isOwn && !names.has(resolved(used))) names.set(resolved(used), undefined);
          ts.forEachChild(child, visit);
        };
        // The models' sections say the same more briefly.
        const isModel = source.fileName.includes("/generated/") && ts.isVariableDeclaration(node);
        if (!isModel) visit(node);
        const text = isModel ? symbol.name : printer.printNode(ts.EmitHint.Unspecified, node, source);
        const bare = text.replace(/^(export )?(declare )?/, ts.isVariableDeclaration(node) ? "const " : "");
        const lead =
          publicName === undefined ? "" : publicName === symbol.name ? "export " : `export as ${publicName} `;
        texts.push([`${publicName === undefined ? 1 : 0} ${publicName ?? symbol.name}`, lead + bare]);
      }
    }
    return [
      `\n## ${name}\n`,
      ...texts.sort(([a], [b]) => (a < b ? -1 : Number(a > b))).map(([, text]) => text),
    ];
  });
}
