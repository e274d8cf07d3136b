import type { Element } from "domhandler";
import { HtmlDriverError } from "../../common/errors.js";
import { withoutFragment } from "../../common/url.js";
import { cookiesAt } from "../../http/cookies.js";
import { isHtml, isWholeDocument, type Response } from "../../http/request.js";
import { Htmx } from "../../hypermedia/htmx/htmx.js";
import { HTMX2 } from "../../hypermedia/htmx/htmx2.js";
import { HTMX4 } from "../../hypermedia/htmx/htmx4.js";
import type { Answer, Host, Library, PageEvent, ScriptRequest, Task } from "../../hypermedia/library.js";
import { setChildren } from "../../hypermedia/tree.js";
import { Turbo } from "../../hypermedia/turbo/turbo.js";
import { holdsSecret } from "../../page/passwords.js";
import { librariesOf } from "../../settings/settings.js";
import type { LoadedPage } from "../../visit/loaded-page.js";
import type { SessionState } from "../session-state.js";
import type { Hop, View } from "../../visit/view.js";
import { answerFrom, sendForScript, type Exchange } from "./script-requests.js";

const DIALECTS = { htmx2: HTMX2, htmx4: HTMX4 };

/** How many requests may follow one from another, and how many one step may set off in all. */
const LONGEST_CHAIN = 20;
const MOST_TASKS = 500;
const MOST_NOTES = 5;

/** What an interpreter needs of its driver. */
export interface DriverAccess {
  readonly view: View;
  readonly state: SessionState;
  load(url: URL | undefined): Promise<void>;
  moveTo(url: URL, how: "push" | "replace"): void;
  /** Makes a script's answer the last response. */
  adopt(response: Response, trail: Hop[]): void;
}

/** The libraries on one page: it passes events to them, and runs what they then want done. */
export class Interpreter implements Host {
  /** What was dropped in silence, newest last. */
  notes: string[] = [];
  /** The app's 5xx answer, if there has been one since this was last cleared. */
  serverError: string | undefined;
  /** Whether the task under way is one that a real browser would do by itself, given the page. */
  isLoading = false;
  readonly #libraries: Library[];
  /** Loads of parts that keep loading themselves. */
  #repeating: Task[] = [];
  #scheduled: Task[] = [];
  #lastExchange: Exchange | undefined;
  #hasLeft = false;
  /** The last HTML that came for each address. */
  readonly #responses = new Map<string, Response>();

  constructor(
    readonly page: LoadedPage,
    private readonly driver: DriverAccess,
  ) {
    this.#responses.set(withoutFragment(page.url), page.response);
    // Turbo listens on the document, so htmx hears an event first.
    this.#libraries = librariesOf(driver.state.config)
      .toSorted()
      .map((name) => (name === "turbo" ? new Turbo(this) : new Htmx(this, DIALECTS[name])));
    page.interpret(this.#libraries.flatMap(({ hiddenSelectors }) => hiddenSelectors));
  }

  get validates(): boolean {
    return this.driver.state.config.validate;
  }

  /** Whether the page could still change with nothing done to it. */
  get mayLoadMore(): boolean {
    return this.#repeating.length > 0 || this.#libraries.some((library) => library.mayLoadMore);
  }

  listensTo(events: PageEvent[]): boolean {
    return this.#libraries.some((library) => events.some((event) => library.listensTo(event)));
  }

  dispatch(events: PageEvent[]): Task[] {
    return this.#libraries.flatMap((library) => library.dispatch(events));
  }

  reveal(isInView: (element: Element) => boolean): Task[] {
    return this.#libraries.flatMap((library) => library.reveal((each) => this.page.isVisible(each) && isInView(each)));
  }

  poll(): Task[] {
    const polls = this.#libraries.flatMap((library) => library.poll());
    return [...this.#repeating.splice(0), ...polls];
  }

  restore(from: URL): Task[] {
    return this.#libraries.flatMap((library) => library.restore(from) ?? []).slice(-1);
  }

  /** After going back or forward within the page, the last response is the one that its address had. */
  recallResponse(): void {
    const response = this.#responses.get(withoutFragment(this.page.url));
    if (response && !this.#hasLeft) this.driver.adopt(response, []);
  }

  prepareHandover(): void {
    for (const library of this.#libraries) library.prepareHandover();
  }

  /** For a page whose libraries have been running in a real browser, and have loaded its parts. */
  skipLoads(): void {
    for (const library of this.#libraries) library.discover({ skipsLoads: true });
  }

  /** Runs the tasks and all that they set off, one at a time. `restyle` follows each. */
  async run(tasks: Task[], restyle: () => Promise<void>): Promise<void> {
    this.#hideNoScript();
    await restyle();
    const waiting = (tasks.length ? tasks : this.#discover(true)).map((task) => [task]);
    for (let count = 0, chain = waiting.shift(); chain; chain = waiting.shift()) {
      if (++count > MOST_TASKS || chain.length > LONGEST_CHAIN) throw endless();
      const task = chain.at(-1)!;
      this.isLoading = false;
      await this.#runOne(task);
      if (this.#hasLeft) return;
      this.#hideNoScript();
      await restyle();
      for (const next of [...this.#scheduled.splice(0), ...this.#discover(!waiting.length)]) {
        if (chain.some((earlier) => repeats(next, earlier))) this.#repeating.push(next);
        else waiting.push([...chain, next]);
      }
    }
    this.isLoading = false;
  }

  async fetch(request: ScriptRequest): Promise<Answer | undefined> {
    const { page } = this;
    const { state } = this.driver;
    for (const control of request.body || request.url.search ? page.forms.controls : [])
      if (holdsSecret(page, control, page.forms.value(control))) state.secrets.add(page.forms.value(control));
    const exchange = await sendForScript(state, page, request);
    const answer = answerFrom(exchange);
    if (exchange.elsewhere)
      return void this.note(`${answer.subject} leads to ${exchange.elsewhere.origin}, where a script cannot follow.`);
    if (answer.status >= 500) this.serverError = `${answer.status} ${request.method} ${request.url.href}`;
    this.#lastExchange = exchange;
    return answer;
  }

  load(url?: URL): Promise<void> {
    this.#lastExchange = undefined;
    return this.driver.load(url).finally(() => (this.#hasLeft = this.driver.view.lastPage !== this.page));
  }

  moveTo(url: URL, how: "push" | "replace"): void {
    if (url.origin === this.page.url.origin) this.driver.moveTo(url, how);
  }

  ask(question: string): string | undefined {
    const answer = this.driver.state.dialogs.ask(question);
    return answer === "dismiss" ? undefined : (answer?.text ?? "");
  }

  cookie(name: string): string | undefined {
    const { client } = this.driver.state;
    const cookies = name ? cookiesAt(client.cookieJar, client.cookieUrl(this.page.url), false) : [];
    const value = cookies.find(({ key, httpOnly }) => key === name && !httpOnly)?.value;
    return value && decodeURIComponent(value);
  }

  note(text: string): void {
    this.notes = [...this.notes.filter((each) => each !== text), text].slice(-MOST_NOTES);
  }

  schedule(tasks: Task[]): void {
    this.#scheduled.push(...tasks);
  }

  #discover(isAllThatIsLeft: boolean): Task[] {
    this.isLoading = isAllThatIsLeft;
    const tasks = this.#libraries.flatMap((library) => library.discover());
    this.isLoading = false;
    return tasks;
  }

  #hideNoScript(): void {
    const shown = this.page.all("noscript").filter(({ children }) => children.length);
    for (const element of shown) setChildren(element, []);
    if (shown.length) this.page.reindex();
  }

  /** As in a real browser, an answer becomes the last response if it gave the page its address, or is a form's whole page. */
  async #runOne(task: Task): Promise<void> {
    const before = withoutFragment(this.page.url);
    await task.run();
    const { response, trail = [] } = this.#lastExchange ?? {};
    this.#lastExchange = undefined;
    if (!response || !isHtml(response)) return;
    if (response.request.method === "GET") this.#responses.set(withoutFragment(response.request.url), response);
    const now = withoutFragment(this.page.url);
    const gaveAddress = now !== before && now === withoutFragment(response.request.url);
    if (gaveAddress || (trail[0]!.method !== "GET" && isWholeDocument(response))) this.driver.adopt(response, trail);
  }
}

function repeats({ load }: Task, { load: earlier }: Task): boolean {
  return !!load && !!earlier && (load.address === earlier.address || (load.isDelayed && earlier.isDelayed));
}

function endless(): HtmlDriverError {
  const limits = `${LONGEST_CHAIN} in a row or ${MOST_TASKS} in all`;
  return new HtmlDriverError(
    "redirect",
    `The page's requests keep setting off more requests. They were stopped at ${limits}.`,
  );
}
