import type { Element } from "domhandler";
import { descendants, has, keyword } from "../../common/dom.js";
import { withoutFragment } from "../../common/url.js";
import type { Answer, Host, Library, PageEvent, Task } from "../library.js";
import {
  assertNoInlineScript,
  describeAttribute,
  handlersAround,
  needsScript,
  noteSkippedHandlers,
} from "../scripts.js";
import { isConnected, parseFragment, remove } from "../tree.js";
import { Drive } from "./drive.js";
import { showInFrame } from "./frames.js";
import { isStream, isSuccess, requestFor, type Fetch } from "./request.js";
import { actionOf, routeFor, type Route } from "./routes.js";
import { applyStream, assertIsStandard } from "./streams.js";

/** Events whose handlers can change or stop a request or what is shown, and Turbo's own settings. */
const DECIDING =
  /turbo:(click|frame-missing|before-(visit|fetch-\w+|(stream-|frame-)?render))|Turbo\.(session\.drive|config\.(drive\.enabled|forms)|setFormMode|setConfirmMethod)/;

/** Turbo on one page, and on those that Drive puts in its place. */
export class Turbo implements Library {
  readonly hiddenSelectors = [];
  readonly mayLoadMore = false;
  readonly #drive: Drive;
  readonly #known = new WeakSet<Element>();
  readonly #requestIds = new Set<string>();

  constructor(private readonly host: Host) {
    this.#drive = new Drive(host);
  }

  discover(): Task[] {
    const { page } = this.host;
    const streams = page.all("turbo-stream").filter((stream) => !this.#known.has(stream));
    // A lazy frame that is shown at all is taken to be in view.
    const frames = page.all("turbo-frame").filter((frame) => {
      const isDue = !this.#known.has(frame) && frame.attribs.src && !has(frame, "complete") && !has(frame, "disabled");
      return isDue && (keyword(frame, "loading") !== "lazy" || page.isVisible(frame));
    });
    for (const stream of streams) assertIsStandard(stream);
    for (const frame of frames) this.#assertNeedsNoScript(frame);
    for (const element of [...streams, ...frames]) this.#known.add(element);
    const loads = frames.map((frame) => ({ run: () => this.#loadFrame(frame) }));
    return streams.length ? [{ run: () => this.#applyStreams(streams) }, ...loads] : loads;
  }

  listensTo(): boolean {
    return false;
  }

  dispatch(events: PageEvent[]): Task[] {
    return events.flatMap((event) => {
      const route = event.isPrevented ? undefined : routeFor(this.host.page, event);
      if (!route) return [];
      this.#assertNeedsNoScript(event.target, route.frame);
      event.isPrevented = true;
      noteSkippedHandlers(this.host, event.submitter ?? event.target);
      return { run: () => this.#follow(route) };
    });
  }

  reveal(): Task[] {
    return [];
  }

  poll(): Task[] {
    return [];
  }

  restore(from: URL): Task | undefined {
    const { page } = this.host;
    if (!this.#drive.hasMoved || withoutFragment(from) === withoutFragment(page.url)) return undefined;
    const run = async (): Promise<void> => {
      this.#drive.keepCopy(from);
      if (!this.#drive.showCopy()) await this.#refresh();
    };
    return { run };
  }

  /** A frame that has loaded is marked as complete already. */
  prepareHandover(): void {}

  #assertNeedsNoScript(...elements: (Element | undefined)[]): void {
    assertNoInlineScript(this.host.page, DECIDING);
    for (const [name, code] of elements.flatMap((each) => (each ? handlersAround(each) : [])))
      if (DECIDING.test(`${name} ${code}`)) throw needsScript(describeAttribute(name, code));
  }

  async #follow(route: Route): Promise<void> {
    const { host } = this;
    const { frame, ownFrame, action, question } = route;
    if (question !== undefined && host.ask(question) === undefined) return;
    const request = requestFor(host, route);
    if (frame) this.#known.add(frame);
    if (frame && !route.isForm && !action) {
      // It stays so if the answer has nothing for it, and then loads again on going back.
      frame.attribs.src = route.url.href;
      delete frame.attribs.complete;
    }
    const answer = await this.#fetch(route, request);
    if (answer === "streamed") return;
    if (!answer) return route.isForm || frame ? undefined : host.load(route.url);
    if (!frame)
      return route.isForm ? this.#drive.takeFormAnswer(answer, route) : this.#drive.visit(answer, request.url, action);
    // A form that fails is shown again where it was.
    const hasFailed = route.isForm && !isSuccess(answer);
    if (route.method !== "GET" || hasFailed) this.#drive.forgetCopies();
    await showInFrame(host, this.#drive, (hasFailed && ownFrame) || frame, answer, hasFailed ? undefined : action);
  }

  async #loadFrame(frame: Element): Promise<void> {
    const { page } = this.host;
    const url = page.resolve(frame.attribs.src!);
    const answer = url && isConnected(page, frame) ? await this.#fetch({ url, frame }) : undefined;
    const action = keyword(frame, "loading") === "lazy" ? actionOf(frame) : undefined;
    if (answer && answer !== "streamed") await showInFrame(this.host, this.#drive, frame, answer, action);
  }

  async #refresh(): Promise<void> {
    const { url } = this.host.page;
    const answer = await this.#fetch({ url });
    if (answer && answer !== "streamed") await this.#drive.visit(answer, url, "replace", { keepsCopy: false });
  }

  /** An answer of streams is applied, whatever asked for it. */
  async #fetch(route: Fetch, request = requestFor(this.host, route)): Promise<Answer | "streamed" | undefined> {
    this.#requestIds.add(request.headers["X-Turbo-Request-Id"]!);
    const answer = await this.host.fetch(request);
    if (!answer || !isStream(answer)) return answer;
    const streams = descendants(parseFragment(answer.text)).filter(({ name }) => name === "turbo-stream");
    for (const stream of streams) assertIsStandard(stream);
    await this.#applyStreams(streams);
    return "streamed";
  }

  async #applyStreams(streams: Element[]): Promise<void> {
    const refreshes = streams.filter(({ attribs }) => attribs.action === "refresh");
    for (const stream of streams) {
      if (!refreshes.includes(stream)) applyStream(this.host, stream);
      remove(stream);
    }
    this.host.page.reindex();
    if (refreshes.some(({ attribs }) => !this.#requestIds.has(attribs["request-id"] ?? ""))) await this.#refresh();
  }
}
