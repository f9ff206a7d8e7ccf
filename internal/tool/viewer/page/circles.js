// Fails if the modules in src import one another in a circle. Imports of types count, though the bundler drops them.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const root = fileURLToPath(new URL("src", import.meta.url));
const withoutExtension = (path) => path.replace(/\.tsx?$/, "");

const imports = new Map();
for (const path of readdirSync(root, { recursive: true }).filter((path) => /\.tsx?$/.test(path))) {
  const module = withoutExtension(path).replaceAll("\\", "/");
  const named = ts.preProcessFile(readFileSync(join(root, path), "utf8")).importedFiles.map((file) => file.fileName);
  const own = named.filter((name) => name.startsWith(".")).map((name) => posix.join(posix.dirname(module), withoutExtension(name)));
  imports.set(module, own);
}

const visited = new Set();

function visit(module, importers) {
  if (importers.includes(module)) {
    console.error(`A circle of imports: ${[...importers.slice(importers.indexOf(module)), module].join(" → ")}`);
    process.exitCode = 1;
  } else if (!visited.has(module)) {
    visited.add(module);
    for (const imported of imports.get(module) ?? []) visit(imported, [...importers, module]);
  }
}

for (const module of imports.keys()) visit(module, []);
