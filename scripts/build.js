// Compiles src/ to build/, file for file, and bundles that into dist/, which loads in a fraction of the time.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { buildSync } from "esbuild";

// Every test command builds first, and several may run at once. So a build that is current is left alone.
const STAMP = "dist/.built-from";
const sources = ["src", "languages"].flatMap((folder) =>
  fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name)),
);
const stamp = [...sources.sort(), "scripts/build.js", "tsconfig.json", "package.json"]
  .filter((file) => fs.statSync(file).isFile())
  .reduce((hash, file) => hash.update(file).update(fs.readFileSync(file)), createHash("sha256"))
  .digest("hex");
if (fs.existsSync("build") && fs.existsSync(STAMP) && fs.readFileSync(STAMP, "utf8") === stamp) process.exit();

// The compiler leaves behind the output of files that have gone.
for (const folder of ["build", "dist"]) fs.rmSync(folder, { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });

// Each call's entries share their state. What is imported late stays in a chunk of its own.
for (const entries of [
  ["index", "register"],
  ["typescript"],
  ["cli/main"],
  ["run/supervisor"],
  ["run/smtp-server"],
  ["run/data-keeper"],
]) {
  buildSync({
    entryPoints: entries.map((entry) => `build/${entry}.js`),
    outbase: "build",
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    // For the coverage of the tests. They are not shipped.
    sourcemap: true,
    sourcesContent: false,
    logLevel: "warning",
  });
}

// Only the declarations that the entries lead to are shipped, as the rest describe nothing that can be imported.
const declarations = new Set(
  ["index", "register", "typescript"].map((entry) => path.join("dist/types", `${entry}.d.ts`)),
);
for (const file of declarations) {
  for (const [, name] of fs.readFileSync(file, "utf8").matchAll(/"(\.\.?\/[^"]+)\.js"/g))
    declarations.add(path.join(path.dirname(file), `${name}.d.ts`));
}
const texts = [...declarations].map((file) => [file, fs.readFileSync(file)]);
fs.rmSync("dist/types", { recursive: true });
for (const [file, text] of texts) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

// Editors look for literal phrases and parameter types in these files. Nothing loads them.
const { allSteps, GROUPS } = await import("../build/steps/catalogue.js");
const { ENGLISH, languageCodes, loadLanguage } = await import("../build/steps/language/language.js");
const { patternsOf, QUOTED, scopeTypesOf } = await import("../build/steps/patterns.js");
const typeLine = ({ name, regexp }) => `defineParameterType({ name: "${name}", regexp: ${regexp} });`;
const stepLine = ({ keyword }, pattern) => `${keyword}(${JSON.stringify(pattern)}, () => {});`;
function writeForEditors(name, lines) {
  fs.mkdirSync(path.dirname(`dist/steps/${name}`), { recursive: true });
  fs.writeFileSync(`dist/steps/${name}.js`, `${lines.join("\n")}\n`);
}
const englishTypes = [...scopeTypesOf(ENGLISH), { name: "expanded", regexp: new RegExp(QUOTED) }];
writeForEditors("parameters", englishTypes.map(typeLine));
for (const [group, steps] of Object.entries(GROUPS)) {
  const lines = steps.map((step) => stepLine(step, step.phrase));
  writeForEditors(group, lines);
}
for (const language of languageCodes().map(loadLanguage)) {
  const lines = allSteps(GROUPS, [language]).flatMap((step) => patternsOf(step).map((each) => stepLine(step, each)));
  writeForEditors(`${language.code}/phrases`, [...scopeTypesOf(language).map(typeLine), ...lines]);
}
fs.writeFileSync(STAMP, stamp);
