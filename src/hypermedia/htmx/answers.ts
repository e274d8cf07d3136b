// What htmx makes of an answer's status and headers.
import type { Element } from "domhandler";
import { quote } from "../../common/message.js";
import type { Answer, Host } from "../library.js";
import { isConnected } from "../tree.js";
import type { Call } from "./dialect.js";
import type { HtmxHistory } from "./history.js";
import type { Markup } from "./markup.js";
import { parseJson, parseOptions, textOf, type Options } from "./options.js";
import { Swaps } from "./swaps.js";

/** What an answer can set off. */
interface Reactions {
  raise(type: string, target: Element): void;
  /** For `HX-Location`. */
  get(path: string, options: Options): void;
}

export class Answers {
  constructor(
    private readonly markup: Markup,
    private readonly host: Host,
    private readonly history: HtmxHistory,
    private readonly reactions: Reactions,
  ) {}

  /** `fragment` is that of the address that was asked for. */
  async take(answer: Answer, call: Call, fragment: string): Promise<void> {
    const { markup } = this;
    const { element } = call.source;
    const { before, afterSwap, after } = markup.dialect.eventHeaders;
    for (const header of before) this.#raise(answer, header, element);
    if (await this.#leave(answer)) return;
    const swapped = this.#show(answer, { ...call }, fragment);
    markup.page.reindex();

    const candidates = [element, ...markup.dialect.eventFallbacks(markup, swapped)];
    const eventSource = candidates.find((each) => each && isConnected(markup.page, each))!;
    for (const header of [...(swapped ? afterSwap : []), ...after]) this.#raise(answer, header, eventSource);
  }

  /** Returns whether the answer leads somewhere else. */
  async #leave(answer: Answer): Promise<boolean> {
    const { markup, host } = this;
    const [location, redirect] = [answer.header("hx-location"), answer.header("hx-redirect")];
    const refreshes = answer.header("hx-refresh") === "true";
    if (location && (markup.dialect.headersWin || !(redirect || refreshes))) {
      const hasOptions = markup.dialect.locationWithOptions.test(location);
      const { path, ...options } = hasOptions ? parseOptions(location, "HX-Location") : { path: location };
      this.reactions.get(textOf(path) ?? "", { ...(!("replace" in options) && { push: "true" }), ...options });
    } else if (refreshes || redirect) await host.load(refreshes ? undefined : markup.page.resolve(redirect!));
    return Boolean(location || redirect || refreshes);
  }

  /** Returns what stands for the target, or nothing if the answer is not swapped in. */
  #show(answer: Answer, call: Call, fragment: string): Element | undefined {
    const { markup, host } = this;
    const { dialect } = markup;
    const { isSwapped, ...rule } = dialect.ruleFor(markup, answer.status, call.source.element);
    if (!isSwapped && answer.status !== 204)
      host.note(`${answer.subject} was not shown, as htmx swaps in none with that status.`);
    if (!isSwapped && dialect.dropsUnswappedAnswer) return undefined;

    const choose = (header: string, key: string): string | undefined =>
      dialect.headersWin ? (answer.header(header) ?? textOf(rule[key])) : (textOf(rule[key]) ?? answer.header(header));
    const selector = choose("hx-retarget", "target");
    const [target] = selector ? markup.find(call.source.element, selector) : [call.target];
    if (!target || !isConnected(markup.page, target)) {
      host.note(
        `${answer.subject} was not shown, as its target${selector ? ` ${quote(selector)}` : ""} is not on the page.`,
      );
      if (!target || !dialect.goesOnWithoutTarget) return undefined;
    }
    call.target = target;
    call.swap = isSwapped ? (choose("hx-reswap", "swap") ?? call.swap) : "none";
    call.select = choose("hx-reselect", "select") ?? call.select;
    call.push = textOf(rule.push) ?? call.push;
    call.replace = textOf(rule.replace) ?? call.replace;
    this.history.update(answer, call, fragment);
    const ignoresTitle = markup.config.ignoreTitle || rule.ignoreTitle === true;
    return new Swaps(markup, host, call).apply(answer.text, { ignoresTitle });
  }

  #raise(answer: Answer, header: string, eventSource: Element): void {
    const text = answer.header(header) ?? "";
    const events: [string, unknown][] = text.startsWith("{")
      ? Object.entries(parseJson(text, header))
      : text.split(",").map((name) => [name.trim(), undefined]);
    for (const [type, detail] of events) {
      const selector = textOf((detail as Options | undefined)?.target);
      const [target] = selector ? this.markup.find(eventSource, selector) : [eventSource];
      if (type && target) this.reactions.raise(type, target);
    }
  }
}
