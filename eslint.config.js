import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";
import { noImportCircles } from "./scripts/no-import-circles.js";

// Imports point one way: a layer may use only the layers after it.
const LAYERS =
  `cli cucumber steps report api session check act find drivers run data visit hypermedia http mail app page
  style form settings common`.split(/\s+/);
const LIBRARIES = {
  "@cucumber/cucumber": ["cli", "cucumber"],
  "axios*": ["http", "api"],
  "playwright*": ["drivers"],
};

const layerRules = LAYERS.map((name, depth) => {
  const libraries = Object.keys(LIBRARIES).filter((library) => !LIBRARIES[library].includes(name));
  const above = [...LAYERS.slice(0, depth), "index", "register"];
  const patterns = [{ regex: `^(\\.\\./)+(${above.join("|")})(/|\\.js$)` }];
  if (libraries.length) patterns.push({ group: libraries });
  if (name === "find" || name === "check")
    patterns.push({ regex: "/(drivers|run)/", message: "Finding and checking see a visit, and never a driver." });
  if (["visit", "hypermedia", "page", "style", "form"].includes(name))
    patterns.push({ regex: "^node:(fs|http|https|net)", message: "This layer does no I/O." });
  return { files: [`src/${name}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default defineConfig(
  { ignores: ["build", "dist", "reports", ".tmp"] },
  { languageOptions: { globals: globals.node } },
  { files: ["features/demo-app/public/**"], languageOptions: { globals: globals.browser } },
  js.configs.recommended,
  { files: ["**/*.ts"], extends: [ts.configs.recommended] },
  {
    files: ["src/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { "no-import-circles": noImportCircles } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/ban-ts-comment": ["error", { "ts-ignore": "allow-with-description" }],
      "local/no-import-circles": "error",
      "no-sequences": ["error", { allowInParentheses: false }],
    },
  },
  {
    // The DOM's types are there for the code that runs in a page.
    files: ["src/**/*.ts"],
    ignores: ["src/drivers/browser/in-page/**", "src/report/trace/viewer.ts"],
    rules: {
      "no-restricted-globals": ["error", "window", "document", "location", "history", "name", "origin", "status"],
    },
  },
  layerRules,
);
