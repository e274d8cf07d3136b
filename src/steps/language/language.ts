// A language is one JSON file in the package's languages/ folder, which is read only when it is asked for.
import fs from "node:fs";
import { cached } from "../../common/collections.js";
import { HtmlDriverError } from "../../common/errors.js";
import type { Locale } from "../../common/locale.js";
import { quote } from "../../common/message.js";
import { packageFile } from "../../common/package-files.js";
import { didYouMean } from "../../common/suggest.js";

/** CONTRIBUTING.md describes each key. */
export interface Language extends Locale {
  name: string;
  /** The first of each is used in examples. */
  keywords: Record<string, string[]>;
  optionalStart: string[];
  row: string[];
  within: string[];
  /** Patterns for first to tenth, for last, and for what follows a number. */
  ordinals: string[];
  last: string;
  numberEnding: string;
  ordinalExample: string;
  /** The words for "I am on". */
  amOn: string;
  beforePageName: string[];
  homePage: string[];
  /** For suggestions: words that negate a step, and words that make no difference to it. */
  negations: string[];
  fillers: string[];
  firstFeature: [feature: string, scenario: string];
  steps: Record<string, string | string[]>;
}

export const ENGLISH: Language = {
  code: "en",
  name: "English",
  keywords: { Given: ["Given"], When: ["When"], Then: ["Then"], And: ["And", "But", "*"] },
  optionalStart: [],
  row: ["in the {} row"],
  within: ["within {}"],
  ordinals: "first second third fourth fifth sixth seventh eighth ninth tenth".split(" "),
  last: "last",
  numberEnding: "st|nd|rd|th",
  ordinalExample: "2nd",
  yes: [],
  no: [],
  fieldAndValue: ["field", "value"],
  amOn: "am on",
  beforePageName: [],
  homePage: [],
  negations: ["not"],
  fillers: "i the a an on in into to of at from with be is am have".split(" "),
  firstFeature: ["Feature: The home page", "Scenario: It opens"],
  steps: {},
};

const loaded = new Map([["en", ENGLISH]]);

export function languageCodes(): string[] {
  return fs.readdirSync(packageFile("languages")).flatMap((name) => /^(.*)\.json$/.exec(name)?.[1] ?? []);
}

export function loadLanguage(code: string): Language {
  return cached(loaded, code, () => {
    const codes = languageCodes();
    if (codes.includes(code))
      return { code, ...JSON.parse(fs.readFileSync(packageFile(`languages/${code}.json`), "utf8")) } as Language;
    const summary = `There are no steps in the language ${quote(code)}.${didYouMean(code, codes)}`;
    throw new HtmlDriverError("usage", summary, { Languages: ["en", ...codes] });
  });
}
