// Whole runs of cucumber-js.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";

export const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8" });

export const SCENARIO = `  Scenario: Editing a book
    Given I visit "/login"
    When I fill in "Email" with "ann@example.com"
    And I fill in "Password" with "secret"
    And I press "Sign in"
    Then I should see "Welcome back"
    When I follow "Open 7"
    And I fill in "Name" with "Lamp"
    And I fill in "Notes" with "Brass"
    And I press "Save"
    Then I should see "The book was saved"
`;

export const htmxScenario = (url) => `  @javascript
  Scenario: Renaming a book
    Given I visit "${url}/"
    When I fill in "Title" with "Moss"
    And I press "Add"
    And I press "Edit" in the "Moss" row
    And I fill in "New name" with "Reed"
    And I press "Save"
    And I press "Remove" in the "Reed" row
    Then I should not see "Reed"
`;

/** Ten scenarios to a file. Returns the folder. */
export function writeSuite(name, scenarios) {
  const folder = `.tmp/bench/${name}`;
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  for (let done = 0; done < scenarios.length; done += 10)
    fs.writeFileSync(`${folder}/${done}.feature`, `Feature: Bench\n${scenarios.slice(done, done + 10).join("")}`);
  return folder;
}

/** Returns the time that Cucumber reports for the run, which leaves out its own start. */
export function runSuite(path, steps, parameters) {
  const flags = ["--config", "bench/cucumber.json", "--world-parameters", JSON.stringify(parameters), path];
  const output = node("node_modules/.bin/cucumber-js", "--import", `bench/support/${steps}.js`, ...flags);
  assert.match(output, /([1-9]\d*) scenarios? \(\1 passed/);
  const [, minutes, seconds] = /(\d+)m ?([\d.]+)s \(/.exec(output);
  return (minutes * 60 + Number(seconds)) * 1000;
}
