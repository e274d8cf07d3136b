// Which elements send a request, and on what.
import type { Element } from "domhandler";
import { cached } from "../../common/collections.js";
import { keyword } from "../../common/dom.js";
import { controlType } from "../../form/controls.js";
import type { Source } from "./dialect.js";
import type { Markup } from "./markup.js";
import { splitList, textOf } from "./options.js";

const usualTriggers = new Map<string, Trigger>();

/** One item of `hx-trigger`. */
export interface Trigger {
  text: string;
  event: string;
  hasFilter: boolean;
  from: string | undefined;
  target: string | undefined;
  isOnce: boolean;
  needsChange: boolean;
  isDelayed: boolean;
  consumes: boolean;
  prevents: boolean;
}

/** A quick test, as it is made of every element after every swap. */
export function maySend({ name, attribs }: Element): boolean {
  for (const attribute in attribs) if (attribute.includes("hx-")) return true;
  return name === "a" || name === "form";
}

export function sourceAt(markup: Markup, element: Element): Source | undefined {
  const method = markup.dialect.methods.find((each) => markup.own(element, each) !== undefined);
  const path =
    (markup.dialect.hasActionAttribute && markup.own(element, "action")) || (method && markup.own(element, method));
  const source = path === undefined ? boosted(markup, element) : { element, method, path, isBoosted: false };
  return source && !markup.isIgnored(element) ? source : undefined;
}

function boosted(markup: Markup, element: Element): Source | undefined {
  const boost = element.name === "a" || element.name === "form" ? markup.inherited(element, "boost") : undefined;
  if (!boost) return undefined;
  const { href, action = "", target } = element.attribs;
  const isOwn = markup.page.resolve(href ?? action)?.origin === markup.page.url.origin;
  const isTaken =
    element.name === "form"
      ? keyword(element, "method") !== "dialog"
      : isOwn && !!href && !href.startsWith("#") && (!target || target === "_self");
  return isTaken && markup.dialect.boosts(boost, element, isOwn) ? { element, isBoosted: true } : undefined;
}

export function triggersOf(markup: Markup, element: Element): Trigger[] {
  const isField = /^(input|select|textarea)$/.test(element.name) && !/^(button|submit)$/.test(controlType(element));
  const usual = element.name === "form" ? "submit" : isField ? "change" : "click";
  const written = markup.own(element, "trigger")?.trim();
  if (written) return splitList(written).map((text) => parseTrigger(markup, text));
  return [cached(usualTriggers, usual, () => parseTrigger(markup, usual))];
}

function parseTrigger({ dialect }: Markup, text: string): Trigger {
  const [, event = "", rest = ""] = /^([^\s[]*)(.*)$/s.exec(text)!;
  const options = dialect.triggerOptions(rest.trim());
  return {
    text,
    event,
    hasFilter: event === "every" ? rest.includes("[") : rest.startsWith("["),
    from: textOf(options.from),
    target: textOf(options.target),
    isOnce: Boolean(options.once),
    needsChange: Boolean(options.changed),
    isDelayed: parseFloat(textOf(options.delay) ?? "") > 0,
    consumes: Boolean(options.consume ?? options.stop ?? options.halt),
    prevents: Boolean(options.prevent ?? options.halt),
  };
}
