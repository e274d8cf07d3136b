// What a library's interpreter and the driver know of each other.
import type { Element } from "domhandler";
import type { Body } from "../common/body.js";
import type { Entry } from "../form/entry-list.js";
import type { FormState } from "../form/state.js";
import type { Page } from "../page/page.js";

export interface ChangingPage extends Page {
  readonly forms: FormState;
  /** After its tree has been changed. */
  reindex(): void;
}

/** A DOM event. */
export interface PageEvent {
  type: string;
  target: Element;
  submitter?: Element | undefined;
  /** Set by a library that takes the event, so that the browser's own action does not follow. */
  isPrevented?: boolean;
}

/** Something that a library does in its own time: as a rule, one request and its swaps. */
export interface Task {
  run(): Promise<void>;
  /** Set where it runs only because its element came into the page. */
  load?: { address: string; isDelayed: boolean };
}

export interface ScriptRequest {
  method: string;
  url: URL;
  headers: Record<string, string>;
  body?: Body | undefined;
  /** What the body holds, for the report. */
  entries?: Entry[];
}

/** The end of a request's redirects. */
export interface Answer {
  status: number;
  url: URL;
  isRedirected: boolean;
  isHtml: boolean;
  text: string;
  /** For messages: `The answer to POST /books (422)`. */
  subject: string;
  header(name: string): string | undefined;
}

/** What a library can ask of the browser around it. */
export interface Host {
  readonly page: ChangingPage;
  /** Whether a form that a browser would refuse is refused. */
  readonly validates: boolean;
  /** Nothing where a browser would not let a script read the answer. */
  fetch(request: ScriptRequest): Promise<Answer | undefined>;
  /** Leaves the page for another, or reloads it. */
  load(url?: URL): Promise<void>;
  /** Changes the address and keeps the page. */
  moveTo(url: URL, how: "push" | "replace"): void;
  /** Shows a `confirm` or a `prompt`. Returns the text typed, or nothing if it was dismissed. */
  ask(question: string): string | undefined;
  cookie(name: string): string | undefined;
  /** For what the library drops in silence, which a later failure tells. */
  note(text: string): void;
  /** To run after the task that is running. */
  schedule(tasks: Task[]): void;
}

/** One library on one page. A method that returns tasks has changed nothing yet, and throws if they would need a script. */
export interface Library {
  /** What it hides by a style of its own. */
  readonly hiddenSelectors: string[];
  /** Whether `reveal` or `poll` has anything to give. */
  readonly mayLoadMore: boolean;
  /** For elements that are new since it was last called. */
  discover(options?: { skipsLoads: boolean }): Task[];
  listensTo(event: PageEvent): boolean;
  dispatch(events: PageEvent[]): Task[];
  /** For what loads on being scrolled to, of these elements. Each is given once. */
  reveal(isInView: (element: Element) => boolean): Task[];
  /** For what is loaded again and again. */
  poll(): Task[];
  /** After going back or forward to an address that it made. Nothing if it has made none. */
  restore(from: URL): Task | undefined;
  /** Changes the markup so that the real library will not load again what has been loaded. */
  prepareHandover(): void;
}
