import type { Element } from "domhandler";
import { descendants, parentElement, tokens } from "../../common/dom.js";
import { controlType } from "../../form/controls.js";
import { entryList, type Entry } from "../../form/entry-list.js";
import { DEFAULTS, type Call, type Dialect, type Gathered, type Inherited } from "./dialect.js";
import type { Markup } from "./markup.js";
import { asTexts, parseJson, parseOptions, splitList, type Options } from "./options.js";
import { IS_SCRIPT } from "./refusals.js";
import { MULTIPART } from "./request.js";
import { entriesFrom, fieldEntries, formAround, isField, isGiven, overridden } from "./values.js";

export const HTMX2: Dialect<Markup> = {
  readConfig(text) {
    const config = { ...DEFAULTS, ...parseJson(text, "htmx-config") };
    const { defaultSwapStyle: defaultSwap, historyEnabled: history } = config;
    return { ...config, defaultSwap, history, allowEmptySwapAfterOOB: true };
  },
  inheritance,
  options,
  scripted,
  ignoreAttribute: "disable",
  hasInheritSelector: true,

  methods: ["get", "post", "put", "patch", "delete"],
  boosts: (boost) => boost === "true",
  triggerOptions: (modifiers) => parseOptions(withQuotedSelectors(modifiers), "hx-trigger"),
  changedKnowsFirstValue: true,
  statusThatStopsPolling: 286,

  address({ page }, { source: { element, isBoosted, ...source }, submitter }) {
    const usual = (source.method ?? (element.attribs.method || "GET")).toUpperCase();
    const boosted = element.attribs[element.name === "a" ? "href" : "action"] || page.url.href;
    const dropsQuery = isBoosted && element.name === "form" && usual === "GET";
    const path =
      submitter?.attribs.formaction ?? source.path ?? (dropsQuery ? boosted.replace(/\?[^#]+/, "") : boosted);
    const url = path ? page.resolve(path) : new URL(page.url);
    return { method: submitter?.attribs.formmethod?.toUpperCase() ?? usual, url, path };
  },
  values,
  headers,
  isMultipart: (markup, element) =>
    markup.inherited(element, "encoding") === MULTIPART ||
    (element.name === "form" && element.attribs.enctype === MULTIPART),
  encode: (pairs) =>
    pairs.map((pair) => pair.map((text) => encodeURIComponent(Buffer.from(text).toString())).join("=")).join("&"),
  contentType: "application/x-www-form-urlencoded",
  namesTypeOfEmptyBody: true,

  ruleFor({ config }, status) {
    const rule = config.responseHandling.find(({ code }) => new RegExp(code).test(String(status)));
    return { ...rule, swap: rule?.swapOverride, isSwapped: rule?.swap === true };
  },
  headersWin: true,
  locationWithOptions: /^\{/,
  eventHeaders: { before: ["hx-trigger"], afterSwap: ["hx-trigger-after-swap", "hx-trigger-after-settle"], after: [] },
  eventFallbacks: ({ body }) => [body],
  dropsUnswappedAnswer: true,
  goesOnWithoutTarget: true,

  swapsTextUnparsed: true,
  selectsBeforeBlankTest: true,
  selectsOobById: true,
  findsOobInTemplates: true,
  skipsEmptyOob: true,

  pushHeaders: ["hx-push-url", "hx-push"],
  ignoresFalseIn: "replace",
  historyHeaders: (config, url) =>
    asTexts({ "HX-Request": config.historyRestoreAsHxRequest ? "true" : undefined, "HX-Current-URL": url.href }),
};

function inheritance(markup: Markup, element: Element, name: string): Inherited[] {
  const { disableInheritance } = markup.config;
  for (let owner: Element | undefined = element; owner; owner = parentElement(owner)) {
    const isOwn = owner === element;
    const lists = (attribute: string): boolean =>
      tokens(markup.own(owner, attribute)).some((each) => each === "*" || each === `hx-${name}`);
    if (!isOwn && disableInheritance && !lists("inherit")) continue;
    const value = !isOwn && !disableInheritance && lists("disinherit") ? "unset" : markup.own(owner, name);
    if (value) return value === "unset" ? [] : [{ owner, value }];
  }
  return [];
}

/** Those of all the elements around add up. */
function options(markup: Markup, element: Element, name: string): Options {
  const all: Options = {};
  for (const text of markup.around(element, name)) {
    if (text === "unset") return name === "vals" ? {} : all;
    const own = parseJson(text.startsWith("{") ? text : `{${text}}`, `hx-${name}`);
    for (const [key, value] of Object.entries(own)) all[key] ??= value;
  }
  return all;
}

function scripted(markup: Markup, element: Element): [string, string] | undefined {
  const tests = { vars: /./, vals: IS_SCRIPT, headers: IS_SCRIPT, request: /^(js|javascript):|noHeaders/ };
  const all = Object.entries(tests).flatMap(([name, test]) =>
    markup
      .around(element, name)
      .flatMap((value): [string, string][] => (test.test(value) ? [[`hx-${name}`, value]] : [])),
  );
  return all[0];
}

/** It writes `from:closest form` and `from:(form input)`. */
function withQuotedSelectors(modifiers: string): string {
  return modifiers.replace(
    /\b(from|target):((?:closest|find|next|previous) (?!\w+:))?(?:[({](.*?)[)}]|(\S+))/g,
    (_, key: string, word = "", wrapped = "", bare = "") => `${key}:<${word}${wrapped}${bare}/>`,
  );
}

function values(markup: Markup, call: Call, method: string): Gathered {
  const { source, submitter, values: given } = call;
  const { element } = source;
  const { forms } = markup.page;
  const seen = new Set<Element>();
  function withValuesOf(entries: Entry[], each: Element | undefined): Entry[] {
    if (!each || seen.has(each)) return entries;
    seen.add(each);
    if (each.name !== "form") return [...entries, ...fieldEntries(markup, each)];
    const repeated = forms
      .controlsOf(each)
      .flatMap((control) => (seen.has(control) ? fieldEntries(markup, control) : []));
    for (const control of forms.controlsOf(each)) seen.add(control);
    return [
      ...entries.filter(([name, value]) => !repeated.some((other) => other[0] === name && other[1] === value)),
      ...entryList(forms, each).filter(isGiven),
    ];
  }

  // The form around it and the button win over the rest.
  const first = withValuesOf([], method === "GET" ? undefined : formAround(markup, element));
  const button = submitter ?? (element.name === "button" || controlType(element) === "submit" ? element : undefined);
  if (button?.attribs.name !== undefined) first.push([button.attribs.name, button.attribs.value ?? ""]);
  const included = markup
    .selectedBy(element, "include")
    .flatMap((each) => (each.name === "form" ? each : [each, ...descendants(each).filter(isField)]));
  const entries = overridden([element, ...included].reduce(withValuesOf, []), first);
  const all = [options(markup, element, "vals"), given ?? {}].map(entriesFrom).reduce(overridden, entries);
  return { entries: onlyWanted(all, markup.inherited(element, "params")), controls: seen };
}

/** By `hx-params`. */
function onlyWanted(entries: Entry[], params = "*"): Entry[] {
  if (params === "*" || params === "none") return params === "*" ? entries : [];
  const names = splitList(params.replace(/^not /, ""));
  if (params.startsWith("not ")) return entries.filter(([name]) => !names.includes(name));
  return names.flatMap((wanted) => entries.filter(([name]) => name === wanted));
}

function headers(markup: Markup, call: Call, prompted: string | undefined): Record<string, string> {
  const { element, isBoosted } = call.source;
  const own: Options = {
    "HX-Request": "true",
    "HX-Trigger": element.attribs.id,
    "HX-Trigger-Name": element.attribs.name,
    "HX-Target": call.target.attribs.id || undefined,
    "HX-Current-URL": markup.page.url.href,
  };
  for (const [name, value] of Object.entries(options(markup, element, "headers"))) own[name] ??= value;
  const all = { ...own, "HX-Prompt": prompted, "HX-Boosted": isBoosted || undefined, ...call.headers };
  return Object.fromEntries(
    Object.entries(asTexts(all)).flatMap(([name, value]) =>
      /[^\t -\xff]/.test(value)
        ? [
            [name, encodeURIComponent(value)],
            [`${name}-URI-AutoEncoded`, "true"],
          ]
        : [[name, value]],
    ),
  );
}
