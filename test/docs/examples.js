import fs from "node:fs";
import path from "node:path";
import demoConfig from "../../cucumber.js";
import { ROOT } from "../support/cucumber.js";

const { app, freshData } = demoConfig.worldParameters;

/** The demo's, for a project in another folder. */
export const demoSettings = {
  ...demoConfig.worldParameters,
  app: path.join(ROOT, app),
  freshData: { MEMBERS_FILE: path.join(ROOT, freshData.MEMBERS_FILE) },
  filesPath: path.join(ROOT, "features/fixtures"),
};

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
