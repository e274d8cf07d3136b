#!/usr/bin/env node
import { parseArgs } from "node:util";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import type { InitOptions } from "./init.js";

const USAGE = `Usage: cucumber-htmldriver <command>

  init [URL]           Set this folder up to test the app at URL. Overwrites nothing.
    --app FILE         Run the Node app that FILE exports, with no port.
    --server COMMAND   Start the app with COMMAND for each run.
  steps [word]         List the steps with examples, or those that have the word.
  inspect URL          Print a page's forms, fields and links as Gherkin.`;

const COMMANDS = new Map<string, (words: string[]) => Promise<string>>([
  ["init", async (words) => (await import("./init.js")).init(initOptions(words))],
  ["steps", async (words) => (await import("./steps.js")).listSteps(words.join(" "))],
  ["inspect", async (words) => (await import("./inspect.js")).inspect(atMostOne(words))],
]);

function initOptions(args: string[]): InitOptions {
  const options = { app: { type: "string" }, server: { type: "string" } } as const;
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return { ...values, url: atMostOne(positionals) };
  } catch (error) {
    if (error instanceof HtmlDriverError) throw error;
    throw new HtmlDriverError("usage", `${messageOf(error).split(/\.\s/)[0]}.`, {
      Options: ["--app FILE", "--server COMMAND"],
    });
  }
}

function atMostOne([first, extra]: string[]): string | undefined {
  if (extra === undefined) return first;
  throw new HtmlDriverError("usage", `${quote(extra)} is one argument too many.`);
}

async function main([name = "help", ...words]: string[]): Promise<string> {
  if (name === "help" || [name, ...words].some((word) => word === "--help" || word === "-h")) return USAGE;
  const command = COMMANDS.get(name);
  if (command) return command(words);
  throw new HtmlDriverError("usage", `There is no command ${quote(name)}.${didYouMean(name, COMMANDS.keys())}`, {
    Commands: [...COMMANDS.keys()],
  });
}

try {
  console.log(await main(process.argv.slice(2)));
} catch (error) {
  // A file system's refusal explains itself too.
  if (!(error instanceof HtmlDriverError) && !(error instanceof Error && "syscall" in error)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
