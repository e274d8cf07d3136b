// Makes docs/guides/trace.png: the trace of a scenario that fails on the Django admin.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { settingsFor } from "../test/apps/apps.js";
import { launchChromium } from "../test/browser/chromium.js";

const FOLDER = ".tmp/trace-picture";
const { server } = await settingsFor("django-admin");
server.command = `cd ../.. && ${server.command}`;
const FILES = {
  "cucumber.json": JSON.stringify({
    default: { worldParameters: { server, styleSheets: true, stepTrace: "failed" } },
  }),
  "features/steps.js": `import "cucumber-htmldriver/register";
    import { Given } from "@cucumber/cucumber";
    import { addSteps, steps } from "cucumber-htmldriver";
    addSteps(["content"]);
    Given("I am signed in as {word}", steps(\`
      I visit "/admin/"
      I fill in "Username" with "<1>"
      I fill in "Password" with "correct-horse-9"
      I press "Log in"
    \`));`,
  "features/books.feature": `Feature: The library's books

  Scenario: A librarian adds a book
    Given I am signed in as admin
    When I follow "Books"
    And I follow "Add book"
    And I fill in the form:
      | Title        | Dune       |
      | Published on | 1965-08-01 |
    And I press "Save"
    Then the "Author" field should not have an error
    And I should see "was added successfully"
`,
};

fs.rmSync(FOLDER, { recursive: true, force: true });
fs.mkdirSync(`${FOLDER}/features`, { recursive: true });
for (const [name, content] of Object.entries(FILES)) fs.writeFileSync(`${FOLDER}/${name}`, content);
spawnSync("../../node_modules/.bin/cucumber-js", { cwd: FOLDER, stdio: "inherit" });

const [trace] = fs.readdirSync(`${FOLDER}/reports/traces`);
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1360, height: 820 } });
await page.goto(pathToFileURL(`${FOLDER}/reports/traces/${trace}`).href);
await page.frameLocator("iframe").getByText("Please correct").waitFor();
await page.screenshot({ path: "docs/guides/trace.png" });
await browser.close();
