import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { readSettings, type Settings } from "../settings.js";
import { ADDED_GROUPS } from "../steps/catalogue.js";
import { findLibraries } from "./find-libraries.js";

export interface InitOptions {
  url?: string | undefined;
  app?: string | undefined;
  server?: string | undefined;
}

/** Those that Cucumber finds by itself, in its order. */
const CONFIG_FILES = ["js", "cjs", "mjs", "json", "yaml", "yml"].map((ending) => `cucumber.${ending}`);
const TYPESCRIPT_CONFIG_FILES = ["ts", "cts", "mts"].map((ending) => `cucumber.${ending}`);
const GLUE = ["features/**/*.{js,mjs,cjs,ts}", "node_modules/cucumber-htmldriver/dist/steps/*.js"];
/** JavaScript first, as one such file sets up the loading of TypeScript. */
const IMPORTS = ["features/**/*.{js,cjs,mjs}", "features/**/*.{ts,cts,mts}"];
const USUAL_URL = "http://localhost:3000";
const LOADER = 'import "cucumber-htmldriver/typescript";';

const FEATURE = `Feature: The home page

  Scenario: It opens
    When I visit "/"
    Then the response status should be 200
`;

function supportCode(isTyped: boolean): string {
  return `import "cucumber-htmldriver/register";
import { addSteps } from "cucumber-htmldriver";

addSteps(${JSON.stringify(Object.keys(ADDED_GROUPS)).replaceAll(",", ", ")});

// Your own steps go here, in your product's words:
//
// import { Given } from "@cucumber/cucumber";
${isTyped ? '// import type { HtmlWorld } from "cucumber-htmldriver";\n' : ""}//
// Given("I am signed in as {word}", async function (${isTyped ? "this: HtmlWorld, name: string" : "name"}) {
//   await this.session.visit("/login");
//   await this.session.form().fill({ Username: name, Password: "secret" }).submit();
// });
`;
}

export async function init(options: InitOptions): Promise<string> {
  const where = whereTheAppIs(options);
  // No app is started just for this.
  const libraries = await findLibraries(options.url !== undefined && !where.server && !where.app ? where : undefined);
  if (libraries.length) where.hypermedia = libraries.length > 1 ? libraries : libraries[0];
  const isTyped = existsSync("tsconfig.json");
  const config = {
    default: {
      ...(isTyped && { import: IMPORTS }),
      format: ["progress", "html:reports/cucumber.html"],
      worldParameters: { ...where, strictSteps: true, styleSheets: true },
    },
  };
  const additions = [
    `Add to its worldParameters: ${Object.entries(where).map(asMember).join(", ")}`,
    ...(isTyped ? [`and beside them: ${asMember(["import", IMPORTS])}`] : []),
  ];
  // Cucumber reads only one config file, so a second would hide the first or be ignored.
  const configFile = CONFIG_FILES.find((file) => existsSync(file)) ?? "cucumber.json";
  // An .mjs file loads in ESM and CommonJS projects alike.
  const steps = `features/support/steps.${isTyped && !existsSync("features/support/steps.mjs") ? "ts" : "mjs"}`;
  const lines = [
    create(configFile, toJson(config), additions.join(", ")),
    ...TYPESCRIPT_CONFIG_FILES.filter((file) => existsSync(file)).map(
      (file) => `Kept  ${file}, which Cucumber reads only with --config ${file}`,
    ),
    ...(isTyped ? [create("features/support/load-typescript.mjs", `${LOADER}\n`, `It needs: ${LOADER}`)] : []),
    create(steps, supportCode(steps.endsWith(".ts")), 'It needs: import "cucumber-htmldriver/register";'),
    create("features/home.feature", FEATURE),
    create(".vscode/settings.json", toJson({ "cucumber.glue": GLUE }), `Add to its "cucumber.glue": "${GLUE[1]}"`),
  ];
  if (libraries.length)
    lines.push(
      `\nThe app seems to use ${libraries.join(" and ")}, so "hypermedia" is set: its pages will work without a browser.`,
    );
  let next = `Start your app, check that its URL is the one in ${configFile}, and run`;
  if (where.server) next = `Check that the server's URL is the one in ${configFile}, and run`;
  if (where.app) next = "Now run";
  return `${lines.join("\n")}\n\n${next}: npx cucumber-js`;
}

function whereTheAppIs({ url, app, server }: InitOptions): Settings {
  if (url !== undefined) readSettings({ baseUrl: url });
  const where: Settings = {};
  if (app !== undefined) where.app = app;
  if (server !== undefined) where.server = { command: server, url: url ?? USUAL_URL };
  else if (url !== undefined || app === undefined) where.baseUrl = url ?? USUAL_URL;
  readSettings(where);
  if (app !== undefined && !existsSync(app)) throw new HtmlDriverError("usage", `There is no file ${quote(app)}.`);
  return where;
}

function asMember([key, value]: [string, unknown]): string {
  return `"${key}": ${JSON.stringify(value)}`;
}

function create(file: string, content: string, advice = ""): string {
  mkdirSync(path.dirname(file), { recursive: true });
  try {
    writeFileSync(file, content, { flag: "wx" });
    return `Wrote ${file}`;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    return `Kept  ${file}, which was there. ${advice}`.trim();
  }
}

function toJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
