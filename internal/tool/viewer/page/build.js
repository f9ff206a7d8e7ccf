// Bundles src into ../built, which Go embeds. With --check it only compares.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

const bundle = await build({
  entryPoints: { viewer: "src/main.tsx" },
  outdir: "../built",
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome123", "firefox120", "safari17.5"],
  preserveSymlinks: true, // The libraries are known by their paths, also if node_modules is a link.
  metafile: true,
  write: false,
});

// The licences travel in the script, so that every exported page has them too.
const libraries = new Set(
  Object.keys(bundle.metafile.inputs).flatMap((path) => path.match(/^node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1] ?? []),
);
const licences = [...libraries].sort().map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8").trim()}`);
const banner = `/*! Built from internal/tool/viewer/page. It holds these libraries:\n\n${licences.join("\n\n")}\n*/\n`.replaceAll("\r", "");

for (const file of bundle.outputFiles) {
  const text = file.path.endsWith(".js") ? banner + file.text : file.text;
  if (/<\/(script|style)|<!--/i.test(text)) throw new Error(`${file.path} cannot stand inside an HTML element`);
  if (!process.argv.includes("--check")) {
    writeFileSync(file.path, text);
  } else if (readFileSync(file.path, "utf8") !== text) {
    console.error(`${file.path} does not match its source: run "npm run build" in ${process.cwd()}`);
    process.exitCode = 1;
  }
}
