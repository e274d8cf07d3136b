// The prompt of the `try` command and of `I pause`.
import { isMainThread } from "node:worker_threads";
import { HtmlDriverError, messageOf } from "../../common/errors.js";
import { printable, quote } from "../../common/message.js";
import { TRY_STEP } from "../../common/try-step.js";
import { describePage, secretHider, type View } from "../../visit/view.js";
import { visibleLines } from "../../page/text.js";
import { pageAsGherkin } from "../../report/gherkin.js";
import { tableLines } from "../../report/naming.js";
import type { HtmlWorld } from "../world.js";
import { CucumberRun } from "../run.js";
import { ENGLISH } from "../../steps/language/language.js";
import { parseSteps, readingsOf, type WrittenStep } from "../../steps/step-text.js";
import { hideSecrets, htmlWorldOf, slotOf } from "../worlds.js";
import { asTyped, completions } from "./completion.js";
import { StepInput } from "./input.js";
import { runStep } from "./run-step.js";

const HELP = `Type a step, such as: I visit "/"
Tab completes phrases and the names on the page. After a step that ends in a colon, type its table, then an empty line.
  .text    Show the page's text
  .forms   Show its forms and links, as steps
  .help    Show this
  .exit    Leave, as Ctrl+D does, and print the steps that passed`;

const COMMANDS: Record<string, (view: View) => string> = {
  ".text": (view) =>
    secretHider(view)(visibleLines(view.page.dom.document, view.page.visibility).map(printable).join("\n")),
  ".forms": pageAsGherkin,
  ".help": () => HELP,
};
const COMMAND_NAMES = [...Object.keys(COMMANDS), ".exit"];
/** So that a whole scenario can be pasted. */
const NO_STEP = /^($|[#@]|(Feature|Background|Scenario|Example):)/;

/** For `I pause`. */
export async function pause(world: HtmlWorld): Promise<void> {
  const { CI, CUCUMBER_PARALLEL } = process.env;
  const obstacles = {
    "the prompt is open already": CucumberRun.current?.scenario?.isAtPrompt,
    "this is a CI run": CI !== undefined && !/^(|0|false)$/i.test(CI),
    "the scenarios run in parallel": Boolean(CUCUMBER_PARALLEL) || !isMainThread,
    "there is no terminal": !process.stdin.isTTY || !process.stdout.isTTY,
  };
  const [obstacle] = Object.entries(obstacles).find(([, holds]) => holds) ?? [];
  if (obstacle) {
    world.log(`Not pausing, as ${obstacle}.`);
    console.error(`\nNot pausing, as ${obstacle}.`);
    return;
  }
  console.log(`\nThe scenario is paused, and goes on when you leave.\n${describeCurrentPage(world)}`);
  await new Prompt().run();
}

/** For the `try` command. A script that pipes steps in is told by the exit code whether all of them passed. */
export async function promptForTry(): Promise<void> {
  const prompt = new Prompt();
  await prompt.run();
  if (prompt.hasFailed && !process.stdin.isTTY) process.exitCode = 1;
}

class Prompt {
  hasFailed = false;
  readonly #run = CucumberRun.current!;
  readonly #scenario = this.#run.scenario!;
  readonly #world = htmlWorldOf(this.#scenario.world);
  readonly #input = new StepInput((line) => [this.#complete(line), line]);
  readonly #passed: (WrittenStep & { keyword?: string })[] = [];

  async run(): Promise<void> {
    this.#scenario.isAtPrompt = true;
    if (this.#input.isTerminal) console.log(HELP);
    try {
      for (let lines = await this.#input.next(); lines; lines = await this.#input.next()) {
        const first = lines[0]!.trim();
        if (first === ".exit") break;
        if (!NO_STEP.test(first)) console.log(await this.#answer(first, lines));
      }
    } finally {
      this.#input.close();
      this.#scenario.isAtPrompt = false;
    }
    if (this.#passed.length) console.log(`\n${this.#asScenario()}`);
  }

  async #answer(first: string, lines: string[]): Promise<string> {
    if (!this.#input.isTerminal) console.log(`> ${printable(first)}`);
    try {
      if (first.startsWith(".")) return await this.#command(first);
      const [written] = parseSteps(lines.join("\n")) as [WrittenStep];
      const { text, keyword } = await runStep(this.#run, written);
      this.#passed.push({ ...written, keyword: text === written.line ? keyword : undefined });
      return `✓ ${describeCurrentPage(this.#world)}`;
    } catch (error) {
      this.hasFailed = true;

      return `✗ ${hideSecrets(this.#world, messageOf(error)).split("\n").map(printable).join("\n")}`;
    }
  }

  async #command(name: string): Promise<string> {
    if (!Object.hasOwn(COMMANDS, name))
      throw new HtmlDriverError("usage", `There is no command ${quote(name)}.`, {
        Commands: COMMAND_NAMES,
      });
    const { session } = this.#world;
    if (this.#view?.lastPage) await session.settle();
    return session.slot.read(COMMANDS[name]!);
  }

  get #view(): View | undefined {
    return slotOf(this.#world)?.driver;
  }

  #complete(line: string): string[] {
    if (line.startsWith(".")) return COMMAND_NAMES.filter((name) => name.startsWith(line));
    const patterns = this.#run.steps.map(({ pattern }) => pattern);
    const phrases = patterns.filter((pattern) => typeof pattern === "string" && pattern !== TRY_STEP) as string[];
    const text = readingsOf(line.trimStart(), this.#run.support.languages).at(-1)!;
    const start = line.slice(0, line.lastIndexOf(text));
    const typed = text ? line.slice(start.length) : "";
    return completions(typed, phrases.map(asTyped), this.#view).map((completed) => start + completed);
  }

  /** A step that was typed without a keyword is given one. */
  #asScenario(): string {
    const { keywords, firstFeature } = this.#scenario.language ?? ENGLISH;
    const lines = this.#passed.flatMap(({ line, keyword, table, docString }, at) => {
      const word = keyword && keywords[keyword === this.#passed[at - 1]?.keyword ? "And" : keyword]![0];
      const block = table ? tableLines(table) : docString === undefined ? [] : ['"""', ...docString.split("\n"), '"""'];
      return [`  ${word ? `${word} ` : ""}${line}`, ...block.map((each) => `    ${each}`)];
    });
    const tags = this.#scenario.wantsBrowser ? ["@javascript"] : [];
    return [...tags, `${firstFeature[1].split(":")[0]}: Tried at the prompt`, ...lines].join("\n");
  }
}

function describeCurrentPage(world: HtmlWorld): string {
  const page = slotOf(world)?.driver.lastPage;
  return page ? printable(hideSecrets(world, describePage(page))) : "No page has been visited yet.";
}
