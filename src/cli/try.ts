// Has Cucumber run a scenario of one step, which is the prompt. So the project's World, hooks and steps are all there.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { PassThrough } from "node:stream";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { TRY_KEY, TRY_STEP } from "../common/try-step.js";
import { loadLanguage } from "../steps/language/language.js";

interface TryOptions {
  config?: string;
  profile?: string;
  language?: string;
  javascript?: boolean;
}

const NOT_REGISTERED =
  'No support file here imports "cucumber-htmldriver/register". Run this in the folder of your project, or set one up with: cucumber-htmldriver init';

export async function tryOut({ config, profile, language = "en", javascript }: TryOptions): Promise<void> {
  const [feature, scenario] = loadLanguage(language).firstFeature;
  const cucumber = await import("@cucumber/cucumber/api");
  Reflect.set(globalThis, TRY_KEY, true);
  const { runConfiguration } = await cucumber
    .loadConfiguration({ file: config, profiles: profile ? [profile] : [] })
    .catch(explain("Cucumber's configuration"));
  // Cucumber looks for support code beside the project's features, and so finds none before the first is written.
  let support = await cucumber.loadSupport(runConfiguration).catch(explain("The support code"));
  if (!support.originalCoordinates.importPaths.length && !support.originalCoordinates.requirePaths.length) {
    const usual = { ...runConfiguration.support, importPaths: ["features/**/*.{js,cjs,mjs}"] };
    support = await cucumber.loadSupport({ ...runConfiguration, support: usual }).catch(explain("The support code"));
  }
  const { sources, runtime, formats } = runConfiguration;

  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "htmldriver-try-"));
  const file = path.join(folder, "try.feature");
  fs.writeFileSync(file, [feature, javascript ? "@javascript" : "", scenario, `* ${TRY_STEP}`].join("\n"));
  const problems: string[] = [];
  try {
    await cucumber
      .runCucumber(
        {
          support,
          sources: {
            ...sources,
            defaultDialect: language,
            paths: [file],
            names: [],
            tagExpression: "",
            shard: undefined,
          },
          runtime: { ...runtime, parallel: 0, retry: 0, dryRun: false },
          formats: { ...formats, stdout: "summary", files: {}, publish: false },
        },
        { stdout: new PassThrough().resume() },
        ({ testStepFinished, testRunHookFinished }) => {
          const result = testStepFinished?.testStepResult ?? testRunHookFinished?.result;
          if (String(result?.status) === "FAILED")
            problems.push(`A hook failed: ${result!.exception?.message ?? result!.message}`);
          if (String(result?.status) === "UNDEFINED") problems.push(NOT_REGISTERED);
        },
      )
      .catch((error: unknown) => problems.push(messageOf(error)));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
  if (problems[0]) throw new HtmlDriverError("usage", problems[0]);
}

function explain(subject: string): (error: unknown) => never {
  return (error) => {
    const cause = error instanceof Error && error.cause ? error.cause : error;
    throw new HtmlDriverError("usage", `${subject} could not be loaded.`, {
      Cause: { lines: messageOf(cause).split("\n") },
    });
  };
}
