import type { Element } from "domhandler";
import { cached } from "../common/collections.js";
import { HtmlDriverError } from "../common/errors.js";
import type { Locale } from "../common/locale.js";
import type { Details } from "../common/message.js";
import type { Secrets } from "../common/secrets.js";
import type { HttpClient } from "../http/client.js";
import type { Config, Viewport } from "../settings/settings.js";
import type { BrowserOnly } from "./browser-only.js";
import type { Dialogs } from "../visit/dialogs.js";
import type { Gesture, Navigation } from "../visit/gesture.js";
import type { ScenarioMail } from "./scenario-mail.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { SessionState } from "./session-state.js";
import type { Hop, Outcome, View } from "../visit/view.js";

/** Whether a check says that something is there, or that it is not. A page must be quieter to show the second. */
export type Claim = "presence" | "absence";

/** What a check looks for on the page, where scripts may show it late or only for a while. */
export interface Subject {
  kind: "text" | "field-error" | "choice" | "other";
  texts?: string[];
}

/** What a call that is not awaited has left to do, if anything. The session queues it. */
export type Unfinished = (() => Promise<unknown>) | void;

/** How far a call had got when it failed, which tells whether a browser can finish it. */
export type Progress = "not begun" | "half done" | "only loads left";

/** What one driver gives the next. Cookies and headers stay in the session state. */
export interface Handover {
  page: LoadedPage | undefined;
  outcome: Outcome | undefined;
  trail: Hop[];
  /** Fields whose changes a library has heard of already, and must not hear of again. */
  heardFields?: Set<Element>;
}

/**
 * Does what a step asks, and gives the page that results. It is handed functions that read `page`, and not their
 * results, since it alone knows when the page is ready to be read.
 */
export abstract class Driver implements View {
  readonly config: Config;
  readonly secrets: Secrets;
  readonly client: HttpClient;
  readonly mail: ScenarioMail;
  abstract readonly trail: Hop[];
  abstract readonly lastOutcome: Outcome | undefined;
  abstract readonly lastPage: LoadedPage | undefined;

  constructor(readonly state: SessionState) {
    this.config = state.config;
    this.secrets = state.secrets;
    this.client = state.client;
    this.mail = state.mail;
  }

  /** `test` throws unless the claim holds. */
  abstract check(claim: Claim, test: () => void, subject?: Subject): Unfinished;
  /** As `check`, for finding something that later calls will use. */
  abstract lookUp(find: () => void): Unfinished;
  /** `change` finds fields and changes them in `page.forms`. */
  abstract edit(change: () => void): Unfinished;
  /** As `edit`, for a table: all of its rows are filled in, or none. */
  abstract editRows<Row>(rows: Row[], fill: (rows: Row[]) => void, options?: { isOneField: boolean }): Unfinished;
  abstract perform(plan: () => Gesture): Promise<void>;
  abstract visit(url: URL): Promise<void>;
  /** Makes a request that nothing on the page makes. */
  abstract send(plan: () => Navigation): Promise<void>;
  /** Reloads the page, for an offset of 0, or goes back or forward. */
  abstract traverse(offset: number): Promise<void>;
  abstract followRedirect(): Promise<void>;
  /** Makes the current page something that no server sent, such as an email. Nothing in it runs or loads. */
  abstract show(outcome: Outcome): Promise<void>;
  /** Waits for the page, and reads it anew. */
  abstract settle(): Promise<void>;
  /** After the session's window has been given another size. */
  abstract applyViewport(): Promise<void>;
  abstract handOver(): Promise<Handover>;
  abstract takeOver(handover: Handover): Promise<void>;

  async close(): Promise<void> {}

  /** For a widget that lists its options only once it is opened, or searched for these texts. `take` gets their labels. */
  readOptions?(find: () => Element, texts: string[], take: (labels: string[]) => void): Unfinished;

  /** Of several files that one action saved, the one that later checks look at. */
  showDownload?(file: Outcome): void;

  get progress(): Progress {
    return "not begun";
  }

  get browser(): BrowserOnly {
    throw needsBrowser();
  }

  get dialogs(): Dialogs {
    if (this.config.hypermedia) return this.state.dialogs;
    throw needsBrowser();
  }

  /** What a failure should tell besides the page. */
  get notes(): Details {
    return {};
  }

  get locale(): Locale | undefined {
    return this.state.scenario?.language;
  }

  get namesGiven(): Set<string> {
    return cached(this.state.namesGiven, this.lastOutcome?.response ?? this.state, () => new Set());
  }

  get stepText(): string | undefined {
    return this.state.scenario?.step?.text;
  }

  get viewport(): Viewport {
    return this.state.viewport;
  }

  get outcome(): Outcome {
    this.assertVisited();
    return this.lastOutcome!;
  }

  get page(): LoadedPage {
    this.assertVisited();
    return this.lastPage!;
  }

  noteFound(elements: Element[]): void {
    this.state.scenario?.observer?.noteFound(this.lastPage!, elements);
  }

  assertVisited(): void {
    this.state.assertIdle();
    if (this.lastOutcome) return;
    throw new HtmlDriverError("no-page", 'No page has been visited yet. Begin with a step such as: I visit "/".');
  }
}

function needsBrowser(): HtmlDriverError {
  return new HtmlDriverError("needs-javascript", "This step needs a real browser.");
}
