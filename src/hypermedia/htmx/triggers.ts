// Which elements send a request, and on what.
import type { Element } from "domhandler";
import { cached } from "../../common/collections.js";
import { has, keyword } from "../../common/dom.js";
import { controlType } from "../../form/controls.js";
import type { Markup } from "./markup.js";
import { parseOptions, splitList, textOf } from "./options.js";

const METHODS = { 2: ["get", "post", "put", "patch", "delete"], 4: ["get", "post", "put", "patch", "delete", "query"] };
const usualTriggers = new Map<string, Trigger>();

/** An element that sends requests. */
export interface Source {
  element: Element;
  /** Absent where it is a link's or a form's own. */
  method?: string | undefined;
  path?: string | undefined;
  isBoosted: boolean;
}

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
  const isHtmx4 = markup.version === 4;
  const method = METHODS[markup.version].find((each) => markup.own(element, each) !== undefined);
  const path = (isHtmx4 && markup.own(element, "action")) || (method && markup.own(element, method));
  const source = path === undefined ? boosted(markup, element) : { element, method, path, isBoosted: false };
  return source && !markup.isIgnored(element) ? source : undefined;
}

function boosted(markup: Markup, element: Element): Source | undefined {
  if (element.name !== "a" && element.name !== "form") return undefined;
  const boost = markup.inherited(element, "boost");
  if (markup.version === 2 ? boost !== "true" : !boost || boost === "false") return undefined;
  const { href, action = "", target } = element.attribs;
  const isOwn = markup.page.resolve(href ?? action)?.origin === markup.page.url.origin;
  const isTaken =
    element.name === "form"
      ? keyword(element, "method") !== "dialog" && (isOwn || markup.version === 2)
      : isOwn && !!href && !href.startsWith("#") && (!target || target === "_self");
  return isTaken && !(markup.version === 4 && has(element, "download")) ? { element, isBoosted: true } : undefined;
}

export function triggersOf(markup: Markup, element: Element): Trigger[] {
  const isField = /^(input|select|textarea)$/.test(element.name) && !/^(button|submit)$/.test(controlType(element));
  const usual = element.name === "form" ? "submit" : isField ? "change" : "click";
  const written = markup.own(element, "trigger")?.trim();
  if (written) return splitList(written).map((text) => parseTrigger(markup, text));
  return [cached(usualTriggers, usual, () => parseTrigger(markup, usual))];
}

function parseTrigger({ version }: Markup, text: string): Trigger {
  const [, event = "", rest = ""] = /^([^\s[]*)(.*)$/s.exec(text)!;
  const options = parseOptions((version === 2 ? withQuotedSelectors(rest) : rest).trim(), "hx-trigger");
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

/** htmx 2 writes `from:closest form` and `from:(form input)`. */
function withQuotedSelectors(modifiers: string): string {
  return modifiers.replace(
    /\b(from|target):((?:closest|find|next|previous) (?!\w+:))?(?:[({](.*?)[)}]|(\S+))/g,
    (_, key: string, word = "", wrapped = "", bare = "") => `${key}:<${word}${wrapped}${bare}/>`,
  );
}
