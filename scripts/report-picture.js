// Makes docs/reference/report.png: Cucumber's HTML report of a scenario that fails on the demo app.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../test/browser/chromium.js";

const FEATURE = `Feature: Joining the club
  Scenario: A reader signs up
    Given I visit "the sign-up page"
    When I fill in the form:
      | Name                    | Ann             |
      | Email                   | ann@example.com |
      | I accept the club rules | yes             |
    And I fill in "Password" with "\${env.CLUB_PASSWORD}"
    And I press "Create acount"
`;

fs.mkdirSync(".tmp", { recursive: true });
fs.writeFileSync(".tmp/joining.feature", FEATURE);
const flags = [
  "--import",
  "features/support/club-world.js",
  "--format",
  "html:.tmp/report.html",
  ".tmp/joining.feature",
];
spawnSync("node_modules/.bin/cucumber-js", flags, { env: { ...process.env, CLUB_PASSWORD: "turn-the-page" } });

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1050, height: 800 } });
await page.goto(pathToFileURL(".tmp/report.html").href);
await page.getByText("The page as it stood").click();
await page.getByText("The requests made").first().click();
// It shows where the project is on the machine that made the picture.
await page.getByText(/^file:/).evaluate((link) => link.parentElement.remove());
await page
  .locator("section", { hasText: "A reader signs up" })
  .last()
  .screenshot({ path: "docs/reference/report.png" });
await browser.close();
