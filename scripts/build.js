// Compiles src/ to build/, file for file, and bundles that into dist/, which loads in a fraction of the time.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { buildSync } from "esbuild";

// The compiler leaves behind the output of files that have gone.
for (const folder of ["build", "dist"]) fs.rmSync(folder, { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });

// Each call's entries share their state. What is imported late stays in a chunk of its own.
for (const entries of [["index", "register"], ["typescript"], ["cli/main"], ["run/supervisor"], ["run/smtp-server"]]) {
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

// Editors look for the phrases and parameter types here. Nothing loads these copies.
fs.cpSync("build/steps/phrases", "dist/steps", { recursive: true });
fs.cpSync("build/cucumber/parameters.js", "dist/steps/parameters.js");

const { allSteps, GROUPS } = await import("../build/steps/catalogue.js");
const { languageCodes, loadLanguage } = await import("../build/steps/language/language.js");
const { scopeTypesOf } = await import("../build/cucumber/parameters.js");
const { patternsOf } = await import("../build/steps/patterns.js");
for (const language of languageCodes().map(loadLanguage)) {
  const types = scopeTypesOf(language).map(
    ({ name, regexp }) => `defineParameterType({ name: "${name}", regexp: ${regexp} });`,
  );
  const phrases = allSteps(GROUPS, [language]).flatMap((step) =>
    patternsOf(step).map((pattern) => `${step.keyword}(${JSON.stringify(pattern)}, () => {});`),
  );
  fs.mkdirSync(`dist/steps/${language.code}`);
  fs.writeFileSync(`dist/steps/${language.code}/phrases.js`, [...types, ...phrases, ""].join("\n"));
}
