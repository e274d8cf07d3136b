import type { Element } from "domhandler";
import { HtmlDriverError, outcomeOf } from "../../common/errors.js";
import { escapeSelector } from "../../page/selectors.js";
import type { Host, Library, PageEvent, Task } from "../library.js";
import { describeAttribute, needsScript, noteSkippedHandlers } from "../scripts.js";
import { isConnected } from "../tree.js";
import { Answers } from "./answers.js";
import type { Dialect, Source } from "./dialect.js";
import { HtmxHistory } from "./history.js";
import { Listeners, type Listener } from "./listeners.js";
import { Markup } from "./markup.js";
import { textOf, type Options } from "./options.js";
import { assertCanMorph, assertNeedsNoScript } from "./refusals.js";
import { callFor, requestFor } from "./request.js";
import { parseSwap } from "./swaps.js";
import { maySend, sourceAt, triggersOf, type Trigger } from "./triggers.js";

interface Cause {
  trigger?: Trigger;
  event?: PageEvent;
  options?: Options;
}

/** htmx on one page: which elements listen for what, and the request that follows. */
export class Htmx implements Library {
  readonly hiddenSelectors: string[];
  readonly #markup: Markup;
  readonly #listeners: Listeners;
  readonly #history: HtmxHistory;
  readonly #answers: Answers;
  readonly #known = new WeakSet<Element>();
  readonly #loaded = new Set<Element>();
  #polling: [Source, Trigger][] = [];
  #lazy: [Source, Trigger][] = [];

  constructor(
    private readonly host: Host,
    dialect: Dialect<Markup>,
  ) {
    const markup = (this.#markup = new Markup(host.page, dialect));
    const { indicatorClass, includeIndicatorStyles, includeIndicatorCSS } = markup.config;
    this.hiddenSelectors = includeIndicatorStyles && includeIndicatorCSS ? [`.${escapeSelector(indicatorClass)}`] : [];
    this.#listeners = new Listeners(markup);
    this.#history = new HtmxHistory(markup, host);
    this.#answers = new Answers(markup, host, this.#history, {
      raise: (type, target) => host.schedule(this.dispatch([{ type, target }])),
      get: (path, options) => {
        const [element = markup.body] = markup.find(markup.body, textOf(options.source) ?? "");
        host.schedule([this.#task({ element, method: "get", path, isBoosted: false }, { options })]);
      },
    });
  }

  get mayLoadMore(): boolean {
    return this.#inPage([...this.#polling, ...this.#lazy]).length > 0;
  }

  discover({ skipsLoads } = { skipsLoads: false }): Task[] {
    const loads: [Source, Trigger][] = [];
    for (const element of this.host.page.dom.elements) {
      if (!maySend(element) || this.#known.has(element)) continue;
      this.#known.add(element);
      const source = sourceAt(this.#markup, element);
      for (const trigger of source ? triggersOf(this.#markup, element) : []) {
        if (trigger.event === "load") loads.push([source!, trigger]);
        else if (trigger.event === "every") this.#polling.push([source!, trigger]);
        else if (/^(revealed|intersect)$/.test(trigger.event)) this.#lazy.push([source!, trigger]);
        else this.#listeners.add(source!, trigger);
      }
    }
    return (skipsLoads ? [] : loads).map(([source, trigger]) => ({
      ...this.#task(source, { trigger }),
      load: { address: `${source.method} ${source.path}`, isDelayed: trigger.isDelayed },
    }));
  }

  listensTo(event: PageEvent): boolean {
    return this.#listeners.mayHear(event);
  }

  dispatch(events: PageEvent[]): Task[] {
    const heard: { listener: Listener; event: PageEvent; task: Task }[] = [];
    for (const event of events) {
      const { listeners, prevents } = this.#listeners.reachedBy(event);
      event.isPrevented ||= prevents;
      for (const listener of listeners) {
        const { source, trigger } = listener;
        // A delay starts again with each event, and a value changes once.
        const isMerged = trigger.isDelayed || trigger.isOnce || trigger.needsChange;
        if (
          isMerged &&
          heard.some(
            (other) =>
              other.listener.source === source && (other.listener === listener || other.listener.trigger.isDelayed),
          )
        )
          continue;
        heard.push({ listener, event, task: this.#task(source, { trigger, event }) });
      }
    }
    for (const { listener, event } of heard) this.#listeners.noteHeard(listener, event);
    const delay = ({ listener }: (typeof heard)[number]): number => Number(listener.trigger.isDelayed);
    return heard.sort((one, other) => delay(one) - delay(other)).map(({ task }) => task);
  }

  reveal(isInView: (element: Element) => boolean): Task[] {
    const shown = this.#inPage(this.#lazy).filter(([{ element }]) => isInView(element));
    const tasks = shown.map(([source, trigger]) => this.#task(source, { trigger }));
    this.#lazy = this.#lazy.filter((each) => !shown.includes(each));
    return tasks;
  }

  poll(): Task[] {
    this.#polling = this.#inPage(this.#polling);
    return this.#polling.map(([source, trigger]) => this.#task(source, { trigger }));
  }

  restore(from: URL): Task | undefined {
    return this.#history.restore(from);
  }

  prepareHandover(): void {
    for (const element of this.#loaded) {
      const left = triggersOf(this.#markup, element).filter(({ event }) => !/^(load|revealed|intersect)$/.test(event));
      delete element.attribs["data-hx-trigger"];
      element.attribs["hx-trigger"] = left.map(({ text }) => text).join(", ") || "none";
    }
  }

  #inPage(items: [Source, Trigger][]): [Source, Trigger][] {
    return items.filter(([{ element }]) => isConnected(this.host.page, element));
  }

  /** A missing target fails the step that clicked or typed. Otherwise it is only noted. */
  #task(source: Source, cause: Cause): Task {
    const markup = this.#markup;
    const { trigger, event, options } = cause;
    const scripted = trigger?.hasFilter ? trigger : this.#listeners.onOwnEvent;
    if (scripted) throw needsScript(describeAttribute("hx-trigger", scripted.text));
    const call = outcomeOf(() => callFor(markup, source, options));
    assertNeedsNoScript(markup, source.element, call instanceof HtmlDriverError ? undefined : call.target);
    if (!(call instanceof HtmlDriverError)) {
      assertCanMorph(markup, call.target, parseSwap(markup, call.swap).style);
      // Only to fail now, if it is going to.
      requestFor(markup, { ...call, submitter: event?.submitter });
    } else if (/^(click|submit|change|input|keyup)$/.test(event?.type ?? "")) throw call;
    return { run: () => this.#send(source, cause) };
  }

  async #send(source: Source, { trigger, event, options }: Cause): Promise<void> {
    const { host } = this;
    const markup = this.#markup;
    const { element } = source;
    if (!isConnected(host.page, element)) return;
    if (trigger && !event && trigger.event !== "every") this.#loaded.add(element);
    const found = outcomeOf(() => callFor(markup, source, options));
    if (found instanceof HtmlDriverError) return host.note(found.summary);
    const call = { ...found, submitter: event?.submitter };

    const [prompt, question] = [markup.inherited(element, "prompt"), markup.inherited(element, "confirm")];
    const prompted = prompt ? host.ask(prompt) : undefined;
    if ((prompt && prompted === undefined) || (question && host.ask(question) === undefined)) return;
    const { problem, ...request } = requestFor(markup, call, prompted);
    if (problem && (host.validates || event?.type !== "submit")) return host.note(`htmx sent nothing, as ${problem}.`);
    noteSkippedHandlers(host, element);

    const answer = await host.fetch(request);
    if (!answer) return;
    if (answer.status === markup.dialect.statusThatStopsPolling)
      this.#polling = this.#polling.filter(([each]) => each !== source);
    await this.#answers.take(answer, call, request.url.hash);
  }
}
