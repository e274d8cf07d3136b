// What htmx makes of an answer's status and headers.
import type { Element } from "domhandler";
import { quote } from "../../common/message.js";
import type { Answer, Host } from "../library.js";
import { isConnected, partsOf } from "../tree.js";
import type { HtmxHistory } from "./history.js";
import type { Markup } from "./markup.js";
import { parseJson, parseOptions, textOf, type Options } from "./options.js";
import type { Call } from "./request.js";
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
    const isHtmx2 = markup.version === 2;
    if (isHtmx2) this.#raise(answer, "hx-trigger", element);
    if (await this.#leave(answer)) return;
    const swapped = this.#show(answer, { ...call }, fragment);
    markup.page.reindex();

    const candidates = isHtmx2 ? [element, markup.body] : [element, swapped, partsOf(markup.page.dom.document).root];
    const eventSource = candidates.find((each) => each && isConnected(markup.page, each))!;
    const headers = isHtmx2 ? (swapped ? ["hx-trigger-after-swap", "hx-trigger-after-settle"] : []) : ["hx-trigger"];
    for (const header of headers) this.#raise(answer, header, eventSource);
  }

  /** Returns whether the answer leads somewhere else. */
  async #leave(answer: Answer): Promise<boolean> {
    const { markup, host } = this;
    const [location, redirect] = [answer.header("hx-location"), answer.header("hx-redirect")];
    const refreshes = answer.header("hx-refresh") === "true";
    if (location && (markup.version === 2 || !(redirect || refreshes))) {
      const hasOptions = location.startsWith("{") || (markup.version === 4 && /(^|\s)path:/.test(location));
      const { path, ...options } = hasOptions ? parseOptions(location, "HX-Location") : { path: location };
      this.reactions.get(textOf(path) ?? "", { ...(!("replace" in options) && { push: "true" }), ...options });
    } else if (refreshes || redirect) await host.load(refreshes ? undefined : markup.page.resolve(redirect!));
    return Boolean(location || redirect || refreshes);
  }

  /** Returns what stands for the target, or nothing if the answer is not swapped in. */
  #show(answer: Answer, call: Call, fragment: string): Element | undefined {
    const { markup, host } = this;
    const rule = markup.version === 2 ? this.#ruleInHtmx2(answer) : this.#ruleInHtmx4(answer, call);
    const [isSwapped, isHtmx2] = [rule.swap !== false, markup.version === 2];
    if (!isSwapped && answer.status !== 204)
      host.note(`${answer.subject} was not shown, as htmx swaps in none with that status.`);
    if (!isSwapped && isHtmx2) return undefined;

    // In htmx 2 the headers win over the rule for the status, and in htmx 4 the rule wins.
    const choose = (header: string, key: string): string | undefined =>
      isHtmx2 ? (answer.header(header) ?? textOf(rule[key])) : (textOf(rule[key]) ?? answer.header(header));
    const selector = choose("hx-retarget", "target");
    const [target] = selector ? markup.find(call.source.element, selector) : [call.target];
    if (!target || !isConnected(markup.page, target)) {
      host.note(
        `${answer.subject} was not shown, as its target${selector ? ` ${quote(selector)}` : ""} is not on the page.`,
      );
      if (!target || !isHtmx2) return undefined;
    }
    call.target = target;
    call.swap = isSwapped ? (choose("hx-reswap", isHtmx2 ? "swapOverride" : "swap") ?? call.swap) : "none";
    call.select = choose("hx-reselect", "select") ?? call.select;
    call.push = textOf(rule.push) ?? call.push;
    call.replace = textOf(rule.replace) ?? call.replace;
    this.history.update(answer, call, fragment);
    const ignoresTitle = isHtmx2 && (markup.config.ignoreTitle || rule.ignoreTitle === true);
    return new Swaps(markup, host, call).apply(answer.text, { ignoresTitle });
  }

  #ruleInHtmx2({ status }: Answer): Options {
    const rule = this.markup.config.responseHandling.find(({ code }) => new RegExp(code).test(String(status)));
    return { ...rule, swap: rule?.swap === true };
  }

  #ruleInHtmx4({ status }: Answer, { source }: Call): Options {
    const code = String(status);
    for (const pattern of [code, `${code.slice(0, 2)}x`, `${code[0]}xx`]) {
      if (this.markup.config.noSwap.map(String).includes(pattern)) return { swap: false };
      const rule = this.markup.inherited(source.element, `status:${pattern}`);
      if (rule) return parseOptions(rule, "hx-status");
    }
    return {};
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
