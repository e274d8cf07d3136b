import type { Element } from "domhandler";
import { HtmlDriverError } from "../../../common/errors.js";
import { isGone } from "../playwright-internals.js";
import type { LivePage } from "../snapshot/live-page.js";

/** An element that a step has found, on the snapshot that it was found on. */
export interface Target {
  page: LivePage;
  element: Element;
  /** For messages: `The button "Save"`. */
  subject: string;
}

/** One thing that a person does to one element. */
export interface Action {
  target: Target;
  /** Brings the element within reach. Returns whether it did anything, in which case it is called again. */
  prepare(): Promise<boolean>;
  /** May return an `Effect`. */
  run(): Promise<unknown>;
  /** On the idle page afterwards. Fails with a `MissedInput` if the input did not reach the element. */
  confirm?(): void;
}

/** What has happened so far to one step's action. */
export interface Progress {
  /** The key of the element that had the focus when the step began. */
  focused: number | undefined;
  /** The key of the element in each round that missed. */
  misses: number[];
}

/** The page changed under the input, which did nothing. So the step can go round again at once. */
export class MissedInput extends HtmlDriverError {}

export function keyOf({ page, element }: Target): number {
  return page.keyOf(element);
}

/** For the answers of our code in the page, which gives none for an element that has gone. */
export function found<T>(result: T | undefined, { subject }: Target): T {
  if (result !== undefined) return result;
  throw new MissedInput("missing", `${subject} left the page before it could be used.`);
}

/** Input may close the tab that gets it. */
export async function send(input: Promise<unknown> | undefined): Promise<void> {
  try {
    await input;
  } catch (error) {
    if (!isGone(error)) throw error;
  }
}
