import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

// Imports point one way: a layer may use only the layers after it.
const LAYERS = [
  ["cli"],
  ["steps"],
  ["world"],
  ["trace"],
  ["report"],
  ["api"],
  ["check"],
  ["act"],
  ["find"],
  ["driver"],
  ["hypermedia"],
  ["http"],
  ["mail"],
  ["app"],
  ["page"],
  ["style"],
  ["form"],
  ["settings"],
  ["common"],
];
const LIBRARIES = { "@cucumber/*": ["cli", "steps", "world"], "axios*": ["http", "api"], "playwright*": ["driver"] };

const layerRules = LAYERS.flatMap((names, depth) =>
  names.map((name) => {
    const above = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== name);
    const libraries = Object.keys(LIBRARIES).filter((library) => !LIBRARIES[library].includes(name));
    const patterns = [{ regex: `^(\\.\\./)+(${[...above, "index", "register"].join("|")})(/|\\.js$)` }];
    if (libraries.length) patterns.push({ group: libraries });
    if (name === "find" || name === "check") {
      const message = "Finding and checking see a page, a response and the settings, and never a driver.";
      patterns.push({ regex: "/driver/(?!(view|loaded-page)\\.js$)", message });
    }
    if (["hypermedia", "page", "style", "form"].includes(name))
      patterns.push({ regex: "^node:(fs|http|https|net)", message: "This layer does no I/O." });
    return { files: [`src/${name}/**`, `src/${name}.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
  }),
);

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
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    // The DOM's types are there for the code that runs in a page.
    files: ["src/**/*.ts"],
    ignores: ["src/driver/browser/in-page/**", "src/trace/viewer.ts"],
    rules: {
      "no-restricted-globals": ["error", "window", "document", "location", "history", "name", "origin", "status"],
    },
  },
  layerRules,
);
