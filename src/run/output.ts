import { stripVTControlCharacters } from "node:util";
import { exceptionsIn } from "../common/exceptions.js";

const CHARACTERS_KEPT = 200_000;
const LINES_SHOWN = 12;
const EXCEPTIONS_SHOWN = 4;

/** The latest that a command has printed. */
export class Output {
  readonly #parts: { time: number; text: string }[] = [];
  #size = 0;

  add(text: string): void {
    this.#parts.push({ time: performance.now(), text });
    this.#size += text.length;
    while (this.#size > CHARACTERS_KEPT && this.#parts.length > 1) this.#size -= this.#parts.shift()!.text.length;
  }

  last(): string[] {
    return this.#lines(0).slice(-LINES_SHOWN);
  }

  /** Both ends of it, since some languages put an error's cause before its trace, and some after. */
  since(time: number): string[] {
    const lines = this.#lines(time);
    if (lines.length <= LINES_SHOWN + 1) return lines;
    const half = LINES_SHOWN / 2;
    return [...lines.slice(0, half), `… ${lines.length - LINES_SHOWN} more lines`, ...lines.slice(-half)];
  }

  /** The messages of its exceptions, if it has any. */
  causeSince(time: number): string[] {
    const exceptions = exceptionsIn(this.#lines(time));
    return exceptions.length ? exceptions.slice(-EXCEPTIONS_SHOWN) : this.since(time);
  }

  #lines(since: number): string[] {
    const text = this.#parts.map((part) => (part.time >= since ? part.text : "")).join("");
    return stripVTControlCharacters(text)
      .split(/[\r\n]+/)
      .filter(Boolean);
  }
}
