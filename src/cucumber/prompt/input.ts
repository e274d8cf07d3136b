import { createInterface, type Completer, type Interface } from "node:readline";
import { setImmediate } from "node:timers/promises";
import { DOC_STRING_FENCE } from "../../steps/step-text.js";

/** What is typed or piped in, one step at a time. */
export class StepInput {
  readonly isTerminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  readonly #reader: Interface;
  readonly #lines: string[] = [];
  #isClosed = false;
  #wake = (): void => {};

  constructor(completer: Completer) {
    const { stdin: input, stdout } = process;
    this.#reader = createInterface({
      input,
      output: this.isTerminal ? stdout : undefined,
      completer,
      historySize: 200,
    });
    this.#reader.on("line", (line) => this.#lines.push(line)).on("line", () => this.#wake());
    this.#reader.on("close", () => (this.#isClosed = true)).on("close", () => this.#wake());
    this.#reader.on("SIGINT", () => this.close());
  }

  /** A line, with the table or doc string under it. Nothing once the input has ended. */
  async next(): Promise<string[] | undefined> {
    const first = await this.#peek("> ");
    if (first === undefined) return undefined;
    const lines = [this.#lines.shift()!];
    // Only a colon promises that more will come. Otherwise, only what has been pasted or piped with the line is taken.
    const mustWait = /^(?![#@.]|\S+:).*:\s*$/.test(first.trim());
    for (let fence: string | undefined; ;) {
      if (!mustWait && !fence && !this.#lines.length) await setImmediate();
      const line = (mustWait || fence ? await this.#peek("… ") : this.#lines[0])?.trim();
      if (line === undefined || (!fence && !line.startsWith("|") && !DOC_STRING_FENCE.test(line))) return lines;
      lines.push(this.#lines.shift()!);
      if (line === fence) return lines;
      fence ??= DOC_STRING_FENCE.exec(line)?.[0];
    }
  }

  close(): void {
    this.#reader.close();
  }

  async #peek(prompt: string): Promise<string | undefined> {
    if (this.#lines.length || this.#isClosed) return this.#lines[0];
    this.#reader.setPrompt(prompt);
    if (this.isTerminal) this.#reader.prompt(true);
    await new Promise<void>((resolve) => (this.#wake = resolve));
    return this.#lines[0];
  }
}
