import type { Element } from "domhandler";
import type { Locale } from "../common/locale.js";
import { now } from "../mail/email.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { Hop } from "../visit/view.js";

/** A call of the API, as a trace tells of it. It names what it is about, and never a value that it enters. */
export interface Call {
  verb: string;
  names: unknown[];
  /** Set where what it does stays in view, so that the page before it tells nothing more. */
  keepsPage?: boolean;
  /** Set where its names are texts that it looks for. */
  seeksText?: boolean;
}

/** Told what sessions do, while a scenario is traced. */
export interface Observer {
  /** The built-in step under way, whose calls are one action to a reader. It has a label if it is inside another step. */
  builtIn: { label?: string } | undefined;
  /** Returns what to call once it has succeeded. */
  beginCall(call: Call, slot: object): () => void;
  /** The oldest call that is unfinished has failed, and those behind it were never done. */
  failUnfinished(): void;
  noteRequest(hop: Hop): void;
  noteFound(page: LoadedPage, elements: Element[]): void;
}

/** The step under way: a feature's, one inside another, or one typed at the prompt. */
export interface CurrentStep {
  text: string;
  /** Whether its keyword is `Then`, or an `And` or a `But` after that. */
  isAfterThen: boolean;
}

/** One attempt at a scenario. */
export class Scenario {
  /** By the clock that mail is stamped with. */
  readonly start = now();
  observer: Observer | undefined;
  step: CurrentStep | undefined;

  /** `language` is that of its feature, if that is not English and its steps were added. */
  constructor(
    readonly wantsBrowser: boolean,
    readonly language: Locale | undefined,
  ) {}
}
