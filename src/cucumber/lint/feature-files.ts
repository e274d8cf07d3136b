// Cucumber reads every feature as UTF-8 with LF or CRLF, and says nothing of one that was saved otherwise.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { PassThrough } from "node:stream";
import { parseArgs } from "node:util";
import { isMainThread } from "node:worker_threads";
import type { ITestCaseHookParameter } from "@cucumber/cucumber";
import { HtmlDriverError } from "../../common/errors.js";
import { printable, quote } from "../../common/message.js";
import type { Support } from "../support.js";
import { lostScenariosIn } from "./lost-steps.js";

type Finding = string | ((support: Support) => string[]);

const DOC_STRING = /^[ \t]*("""|```)[^]*?\n[ \t]*\1/gm;

/** Before any of the scenario's steps can send a garbled letter. */
export function assertStepsAreUtf8({ pickle: { steps, uri } }: ITestCaseHookParameter): void {
  const garbled = steps.find(({ text, argument }) => (text + JSON.stringify(argument)).includes("\ufffd"));
  if (!garbled || !fs.existsSync(uri) || isUtf8(fs.readFileSync(uri))) return;
  throw new HtmlDriverError("usage", notUtf8(uri), { Step: garbled.text });
}

/** No hook runs for a scenario that Cucumber fails to see, so the files are looked at, and the verdict given on exit. */
export function watchFeatureFiles(support: Support): void {
  if (!isMainThread || !/cucumber(-js|\.js)$/.test(process.argv[1] ?? "")) return;
  const report = (findings: Finding[]): void => {
    process.on("exit", () => {
      const problems = findings.flatMap((each) => (typeof each === "string" ? each : each(support)));
      if (!problems.length) return;
      console.error(`\n${problems.map(printable).join("\n")}`);
      process.exitCode ||= 1;
    });
  };
  // Cucumber itself reports what is wrong with its configuration.
  findProblems().then(report, () => {});
}

async function findProblems(): Promise<Finding[]> {
  const { paths, defaultDialect } = await sourcesOfRun();
  return [...new Set((paths.length ? paths : ["features"]).flatMap(filesAt))].map((file) => {
    const bytes = fs.readFileSync(file);
    const text = bytes.toString();
    if (/\r[^\r\n]/.test(text.replace(DOC_STRING, ""))) {
      return `The lines of ${quote(file)} end in a bare CR, so Cucumber misses its scenarios. Save it with LF or CRLF.`;
    }
    // Only English has no keyword that could be garbled.
    const language = /^\s*#\s*language\s*:\s*(\S+)/m.exec(text)?.[1] ?? defaultDialect;
    return language !== "en" && !isUtf8(bytes) && /^\s*[^#\s]*( \S*)?\ufffd/m.test(text)
      ? notUtf8(file)
      : lostScenariosIn(file, text, defaultDialect);
  });
}

/** Support code is not told which features run, so the configuration is read again. */
async function sourcesOfRun(): Promise<{ paths: string[]; defaultDialect: string }> {
  const api = createRequire(import.meta.url)("@cucumber/cucumber/api") as typeof import("@cucumber/cucumber/api");
  const args = process.argv.slice(2);
  const options = {
    config: { type: "string", short: "c" },
    profile: { type: "string", short: "p", multiple: true },
  } as const;
  const { config, profile } = parseArgs({ args, options, strict: false }).values as {
    config?: string;
    profile?: string[];
  };
  // Its warnings have been printed once.
  const stderr = new PassThrough().resume();
  return (await api.loadConfiguration({ file: config, profiles: profile, provided: args }, { stderr })).runConfiguration
    .sources;
}

/** For a file, a `file:line` or a folder. A glob counts as the folder that it begins with. */
function filesAt(pattern: string): string[] {
  const place = pattern.replace(/(:\d+)+$/, "").replace(/[^/\\]*[*?{[].*/, "") || ".";
  if (!fs.statSync(place, { throwIfNoEntry: false })?.isDirectory()) {
    return place.endsWith(".feature") && fs.existsSync(place) ? [place] : [];
  }
  return featuresIn(place);
}

function featuresIn(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return featuresIn(file);
    return entry.name.endsWith(".feature") ? [file] : [];
  });
}

function notUtf8(file: string): string {
  return `The feature ${quote(file)} is not saved as UTF-8, so letters such as "ë" are garbled. Save it as UTF-8.`;
}
