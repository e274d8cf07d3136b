#!/usr/bin/env node
import { parseArgs } from "node:util";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";

const USAGE = `Usage: cucumber-htmldriver <command>

  init [URL]           Set this folder up to test the app at URL. Overwrites nothing.
    --app FILE         Run the Node app that FILE exports, with no port.
    --server COMMAND   Start the app with COMMAND for each run.
    --language CODE    Write the features in de, es, fr or pt.
  steps [word]         List the steps with examples, or those that have the word.
    --language CODE    List them in de, es, fr or pt.
  inspect URL          Print a page's forms, fields and links as Gherkin.
  try                  Run steps as you type them, with this project's settings and steps.
    --javascript       In a real browser, as in a scenario with that tag.
    --profile NAME, --config FILE, --language CODE`;

let exitsAtEnd = false;

const COMMANDS = new Map<string, (args: string[]) => Promise<string | void>>([
  [
    "init",
    async (args) => {
      const { values, words } = read(args, { app: "FILE", server: "COMMAND", language: "CODE" });
      return (await import("./init.js")).init({ ...values, url: atMostOne(words) });
    },
  ],
  [
    "steps",
    async (args) => {
      // A word to look for may begin with a hyphen, as in "-click".
      const hasOption = args.some((each) => each.startsWith("--"));
      const { values, words } = read(hasOption ? args : ["--", ...args], { language: "CODE" });
      return (await import("./steps.js")).listSteps(words.join(" "), values.language);
    },
  ],
  [
    "try",
    async (args) => {
      const others = args.filter((each) => each !== "--javascript");
      const { values, words } = read(others, { profile: "NAME", config: "FILE", language: "CODE" });
      atMostOne(["try", ...words]);
      // A connection that the app or a hook has left open must not keep the command from ending.
      exitsAtEnd = true;
      await (await import("./try.js")).tryOut({ ...values, javascript: others.length < args.length });
    },
  ],
  ["inspect", async (args) => (await import("./inspect.js")).inspect(atMostOne(args))],
]);

/** `known` has, for each option, the word that stands for its value. */
function read<Name extends string>(
  args: string[],
  known: Record<Name, string>,
): { values: Partial<Record<Name, string>>; words: string[] } {
  const options = Object.fromEntries(Object.keys(known).map((name) => [name, { type: "string" as const }]));
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return { values: values as Partial<Record<Name, string>>, words: positionals };
  } catch (error) {
    throw new HtmlDriverError("usage", `${messageOf(error).split(/\.\s/)[0]}.`, {
      Options: Object.entries<string>(known).map(([name, value]) => `--${name} ${value}`),
    });
  }
}

function atMostOne([first, extra]: string[]): string | undefined {
  if (extra === undefined) return first;
  throw new HtmlDriverError("usage", `${quote(extra)} is one argument too many.`);
}

async function main([name = "help", ...words]: string[]): Promise<string | void> {
  if (name === "help" || [name, ...words].some((word) => word === "--help" || word === "-h")) return USAGE;
  const command = COMMANDS.get(name);
  if (command) return command(words);
  throw new HtmlDriverError("usage", `There is no command ${quote(name)}.${didYouMean(name, COMMANDS.keys())}`, {
    Commands: [...COMMANDS.keys()],
  });
}

try {
  const output = await main(process.argv.slice(2));
  if (output !== undefined) console.log(output);
} catch (error) {
  // A file system's refusal explains itself too.
  if (!(error instanceof HtmlDriverError) && !(error instanceof Error && "syscall" in error)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
if (exitsAtEnd) process.stdout.write("", () => process.exit());
