import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { readSettings } from "../settings/read-settings.js";
import { withPort, type Settings } from "../settings/settings.js";
import { ADDED_GROUPS, allSteps, GROUPS, plainPhrase } from "../steps/catalogue.js";
import { ENGLISH, loadLanguage, type Language } from "../steps/language/language.js";
import { callToAdd } from "../steps/missing-groups.js";
import { findLibraries } from "./find-libraries.js";
import { serverFor } from "./server-command.js";

interface InitOptions {
  url?: string | undefined;
  app?: string | undefined;
  server?: string | undefined;
  language?: string | undefined;
}

/** Those that Cucumber finds by itself, in its order. */
const CONFIG_FILES = ["js", "cjs", "mjs", "json", "yaml", "yml"].map((ending) => `cucumber.${ending}`);
const TYPESCRIPT_CONFIG_FILES = ["ts", "cts", "mts"].map((ending) => `cucumber.${ending}`);
const GLUE = ["features/**/*.{js,mjs,cjs,ts}", "node_modules/cucumber-htmldriver/dist/steps/*.js"];
/** JavaScript first, as one such file sets up the loading of TypeScript. */
const IMPORTS = ["features/**/*.{js,cjs,mjs}", "features/**/*.{ts,cts,mts}"];
const USUAL_URL = "http://localhost:3000";
const FRESH_DATA = `To give each scenario fresh data, add to the worldParameters the variable through which your app finds its data:
  "freshData": { "DATABASE_URL": "postgres://localhost/shop_test" }
The value may also be a MySQL database, an SQLite file or a folder. It is copied, and never written to.`;
const LOADER = 'import "cucumber-htmldriver/typescript";';

function firstFeature(language: Language): string {
  const line = (key: string, keyword: string, argument: string): string => {
    const step = allSteps(GROUPS, [language]).find((each) => each.key === key)!;
    // In German, "When" puts the verb last.
    const phrase = keyword === "When" ? step.wordOrders.at(-1)! : step.phrase;
    return `    ${language.keywords[keyword]![0]} ${plainPhrase({ ...step, phrase }).replace(/\{\w+\}/, argument)}\n`;
  };
  const [feature, scenario] = language.firstFeature;
  const header = language === ENGLISH ? "" : `# language: ${language.code}\n`;
  return `${header}${feature}\n\n  ${scenario}\n${line("visit", "When", '"/"')}${line("statusIs", "Then", "200")}`;
}

function supportCode(isTyped: boolean, language: Language): string {
  return `import "cucumber-htmldriver/register";
import { setDefaultTimeout } from "@cucumber/cucumber";
import { addSteps } from "cucumber-htmldriver";

${callToAdd([...Object.keys(ADDED_GROUPS), ...(language === ENGLISH ? [] : [language.code])])};

// Cucumber gives each step of your own five seconds, which is too short for one that loads several pages.
setDefaultTimeout(60_000);

// Your own steps go here, in your product's words. Most are a few built-in steps:
//
// import { Given } from "@cucumber/cucumber";
// import { steps } from "cucumber-htmldriver";
${isTyped ? '// import type { HtmlWorld } from "cucumber-htmldriver";\n' : ""}//
// Given("I am signed in as {word}", steps(\`
//   I visit "/login"
//   I fill in "Username" with "<1>"
//   I fill in "Password" with "secret"
//   I submit the form
// \`));
//
// Others use the API:
//
// Given("there is a user named {word}", async function (${isTyped ? "this: HtmlWorld, name: string" : "name"}) {
//   await this.session.http.post("/test/users", { name });
// });
`;
}

export async function init(options: InitOptions): Promise<string> {
  const language = loadLanguage(options.language ?? "en");
  const glue = language === ENGLISH ? GLUE : [...GLUE, GLUE[1]!.replace("*", `${language.code}/*`)];
  const where = whereTheAppIs(options);
  // No app is started just for this.
  const libraries = await findLibraries(options.url !== undefined && !where.server && !where.app ? where : undefined);
  if (libraries.length) where.hypermedia = libraries.length > 1 ? libraries : libraries[0];
  const isTyped = existsSync("tsconfig.json");
  const config = {
    default: {
      ...(isTyped && { import: IMPORTS }),
      format: ["progress", "html:reports/cucumber.html"],
      worldParameters: { ...where, strictSteps: 2, styleSheets: true, stepTrace: "failed" },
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
    create(
      steps,
      supportCode(steps.endsWith(".ts"), language),
      `It needs: import "cucumber-htmldriver/register";${language === ENGLISH ? "" : ` and ${callToAdd([language.code])};`}`,
    ),
    create("features/home.feature", firstFeature(language)),
    create(
      ".vscode/settings.json",
      toJson({ "cucumber.glue": glue }),
      `Add to its "cucumber.glue": ${glue.slice(1).map(quote).join(", ")}`,
    ),
  ];
  if (libraries.length)
    lines.push(
      `\nThe app seems to use ${libraries.join(" and ")}, so "hypermedia" is set: its pages will work without a browser.`,
    );
  if (where.server || where.app) lines.push(`\n${FRESH_DATA}`);
  let next = `Start your app, check that its URL is the one in ${configFile}, and run`;
  if (where.server) next = `Check that the server's URL is the one in ${configFile}, and run`;
  if (where.app) next = "Now run";
  return `${lines.join("\n")}\n\n${next}: npx cucumber-js`;
}

function whereTheAppIs({ url, app, server }: InitOptions): Settings {
  if (url !== undefined) readSettings({ baseUrl: server === undefined ? url : withPort(url) });
  const where: Settings = {};
  if (app !== undefined) where.app = app;
  if (server !== undefined) where.server = serverFor(server, url ?? USUAL_URL);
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
