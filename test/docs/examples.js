import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../support/cucumber.js";

export const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");

export const blocksIn = (text) =>
  [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));

/** The blocks under a heading of docs/guides/recipes.md. */
export const recipe = (title) =>
  blocksIn(
    read("docs/guides/recipes.md")
      .split("\n## ")
      .find((section) => section.startsWith(`${title}\n`)),
  );

/** A recipe's `server`, on another port. */
export const serverOf = (title, port) =>
  JSON.parse(recipe(title)[0].code.replace(/\b[38]000\b/g, port)).default.worldParameters.server;
