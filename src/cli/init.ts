import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { readSettings } from "../settings.js";
import { ADDED_GROUPS } from "../steps/catalogue.js";

const CONFIG_FILES = ["js", "cjs", "mjs", "ts", "cts", "mts", "json", "yaml", "yml"].map(
  (ending) => `cucumber.${ending}`,
);
const GLUE = ["features/**/*.{js,mjs,cjs,ts}", "node_modules/cucumber-htmldriver/dist/steps/**/*.js"];

const FEATURE = `Feature: The home page

  Scenario: It opens
    When I visit "/"
    Then the response status should be 200
`;

const SUPPORT = `import "cucumber-htmldriver/register";
import { addSteps } from "cucumber-htmldriver";

addSteps(${JSON.stringify(Object.keys(ADDED_GROUPS)).replaceAll(",", ", ")});

// Your own steps go here, in your product's words:
//
// import { Given } from "@cucumber/cucumber";
//
// Given("I am signed in as {word}", async function (name) {
//   await this.session.visit("/login");
//   await this.session.form().fill({ Username: name, Password: "secret" }).submit();
// });
`;

export function init(baseUrl = "http://localhost:3000"): string {
  readSettings({ baseUrl });
  const config = {
    default: {
      format: ["progress", "html:reports/cucumber.html"],
      worldParameters: { baseUrl, strictSteps: true, styleSheets: true },
    },
  };
  // Cucumber reads only one config file, so a second would hide the first or be ignored.
  const configFile = CONFIG_FILES.find((file) => existsSync(file)) ?? "cucumber.json";
  const lines = [
    create(configFile, toJson(config), `Add to its worldParameters: "baseUrl": ${JSON.stringify(baseUrl)}`),
    // An .mjs file loads in ESM and CommonJS projects alike.
    create("features/support/steps.mjs", SUPPORT, 'It needs: import "cucumber-htmldriver/register";'),
    create("features/home.feature", FEATURE),
    create(".vscode/settings.json", toJson({ "cucumber.glue": GLUE }), `Add to its "cucumber.glue": "${GLUE[1]}"`),
  ];
  return `${lines.join("\n")}\n\nStart your app, check that its URL is the one in ${configFile}, and run: npx cucumber-js`;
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
