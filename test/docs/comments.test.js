import assert from "node:assert/strict";
import { test } from "node:test";
import { DEFAULTS, browserOptions } from "../../build/settings/settings.js";
import { API_REFERENCES } from "../../scripts/api-reference.js";
import { EXPORTS, typesNotExported } from "../../scripts/public-api.js";
import { read } from "./examples.js";

const all = Object.values(EXPORTS).flatMap((each) => [each, ...each.members]);

test("every export and every public member has a comment of whole sentences", () => {
  assert.ok(all.length > 150);
  assert.deepEqual(
    all.filter(({ summary }) => !/^[A-Z].{15,}\.$/.test(summary)).map(({ name }) => name),
    [],
  );
});

test("every type that a public signature uses is exported", () => {
  assert.deepEqual(typesNotExported(), []);
});

test("each @default is the real one", () => {
  const { viewport, ...browser } = browserOptions({});
  for (const [type, defaults] of Object.entries({ Settings: DEFAULTS, BrowserSettings: browser, Viewport: viewport })) {
    for (const [key, value] of Object.entries(defaults))
      assert.equal(EXPORTS[type].members.find(({ name }) => name === key).tags.default, JSON.stringify(value), key);
  }
});

test("the tables of the API and the settings are current, and leave no type's members out", () => {
  for (const [file, text] of Object.entries(API_REFERENCES)) assert.ok(text === read(file), 'Run "npm run docs".');
  const pages = Object.values(API_REFERENCES).join();
  for (const { name, members } of Object.values(EXPORTS))
    assert.ok(!members.length || pages.includes(`<!-- generated: ${name} -->`), name);
});
