import type { Element } from "domhandler";
import { descendants, has, keyword, parentElement } from "../../common/dom.js";
import { isButton, isDisabled, isSubmitButton, nameOf } from "../../form/controls.js";
import { entryList, type Entry } from "../../form/entry-list.js";
import { partsOf } from "../tree.js";
import { DEFAULTS, type Call, type Dialect, type Gathered, type Inherited } from "./dialect.js";
import type { Markup } from "./markup.js";
import { asTexts, parseOptions, type Options } from "./options.js";
import { IS_SCRIPT } from "./refusals.js";
import { MULTIPART } from "./request.js";
import { entriesFrom, fieldEntries, formAround, isField, overridden } from "./values.js";

const ATTRIBUTES =
  /^(action|method|get|post|put|patch|delete|query|trigger|target|swap|swap-oob|select|select-oob|include|vals|headers|encoding|validate|confirm|boost|push-url|replace-url|preserve|status|sync|indicator|disable|history-elt|preload|on)$/;

export const HTMX4: Dialect<Markup> = {
  readConfig(text) {
    const config = { ...DEFAULTS, ...parseOptions(text, "htmx-config") };
    const fixed = { historyCacheSize: 0, ignoreTitle: false, methodsThatUseUrlParams: ["get", "delete"] };
    return { ...config, ...fixed, refreshOnHistoryMiss: config.history === "reload" };
  },
  inheritance,
  options,
  scripted,
  ignoreAttribute: "ignore",
  includesElementForThis: true,

  methods: ["get", "post", "put", "patch", "delete", "query"],
  hasActionAttribute: true,
  boosts: (boost, element, isOwnSite) => boost !== "false" && isOwnSite && !has(element, "download"),
  triggerOptions: (modifiers) => parseOptions(modifiers, "hx-trigger"),
  changedAlwaysHoldsForBoxes: true,

  address(markup, { source: { element, ...source }, submitter }) {
    const { formmethod, formaction } = submitter?.attribs ?? {};
    const method = source.method ?? (markup.inherited(element, "method") || formmethod || element.attribs.method);
    const path = source.path ?? (formaction || element.attribs[element.name === "a" ? "href" : "action"] || "");
    return { method: (method || "GET").toUpperCase(), url: markup.page.resolve(path), path };
  },
  values,
  headers,
  isMultipart(markup, element) {
    const form = formAround(markup, element);
    return (markup.inherited(element, "encoding") ?? (form && keyword(form, "enctype"))) === MULTIPART;
  },
  encode: (pairs) => new URLSearchParams(pairs).toString(),
  contentType: "application/x-www-form-urlencoded;charset=UTF-8",
  overridesQuery: true,
  canTurnValidationOff: true,

  ruleFor(markup, status, element) {
    const code = String(status);
    for (const pattern of [code, `${code.slice(0, 2)}x`, `${code[0]}xx`]) {
      if (markup.config.noSwap.map(String).includes(pattern)) return { isSwapped: false };
      const written = markup.inherited(element, `status:${pattern}`);
      const rule = written ? parseOptions(written, "hx-status") : undefined;
      if (rule) return { ...rule, ignoreTitle: false, isSwapped: rule.swap !== false };
    }
    return { isSwapped: true };
  },
  locationWithOptions: /^\{|(^|\s)path:/,
  eventHeaders: { before: [], afterSwap: [], after: ["hx-trigger"] },
  eventFallbacks: ({ page }, swapped) => [swapped, partsOf(page.dom.document).root],

  shortStyles: { before: "beforebegin", after: "afterend", prepend: "afterbegin", append: "beforeend" },
  ownStyles: ["innerMorph", "outerMorph", "outerSync"],
  deletesOnBlankAnswer: true,
  hasStripAndTargetOptions: true,
  swapsRootAttributes: true,
  findsTitleAnywhere: true,
  keepsTitleOnSwapNone: true,
  swapsOobLast: true,

  pushHeaders: ["hx-push-url"],
  ignoresFalseIn: "push",
  historyHeaders: () => ({ "HX-Request-Type": "full" }),
  restoresErrorPages: true,
};

/** There are several values only where one is appended to another. */
function inheritance(markup: Markup, element: Element, name: string): Inherited[] {
  const found: Inherited[] = [];
  for (let owner: Element | undefined = element; owner; owner = parentElement(owner)) {
    const read = (suffix = ""): string | undefined => markup.own(owner, name + suffix);
    const isPassedOn = (markup.config.implicitInheritance ? read() : read(":inherited")) ?? read(":inherited:append");
    if (owner !== element && isPassedOn === undefined) continue;
    const [value, added] = [read() ?? read(":inherited"), read(":append") ?? read(":inherited:append")];
    if (value !== undefined) return [...found, { owner, value }];
    if (added !== undefined) found.push({ owner, value: added });
  }
  return found;
}

function options(markup: Markup, element: Element, name: string): Options {
  return parseOptions(markup.inherited(element, name) ?? "", `hx-${name}`);
}

function scripted(markup: Markup, element: Element): [string, string] | undefined {
  if (markup.config.metaCharacter !== ":") return ["htmx-config", "metaCharacter"];
  for (const name of ["vals", "headers", "confirm", "config", "prompt"]) {
    const value = markup.inherited(element, name) ?? "";
    if (IS_SCRIPT.test(value) || (value && /config|prompt/.test(name))) return [`hx-${name}`, value];
  }
  // Any other belongs to an extension.
  return Object.entries(element.attribs).find(([name, value]) => {
    const [, own] = /^(?:data-)?hx-([^:]+)/.exec(name) ?? [];
    return own !== undefined && (!ATTRIBUTES.test(own) || (own !== "on" && IS_SCRIPT.test(value)));
  });
}

function values(markup: Markup, call: Call, _method: string, isInQuery: boolean): Gathered {
  const { source, submitter, values: given } = call;
  const { element } = source;
  const { forms } = markup.page;
  const form = isInQuery && element.name !== "form" ? undefined : formAround(markup, element);
  const entries = form ? entryList(forms, form) : [];
  const seen = new Set(form ? forms.controlsOf(form) : []);
  function add(root: Element, takesInside: boolean): void {
    const inside = takesInside || root.name === "fieldset" ? descendants(root).filter(isField) : [];
    for (const control of root.name === "button" || isField(root) ? [root] : inside) {
      if (seen.has(control) || !nameOf(control) || isDisabled(control)) continue;
      seen.add(control);
      const own: Entry = [nameOf(control), control.attribs.value ?? ""];
      entries.push(...(isButton(control) ? [own] : fieldEntries(markup, control)));
    }
  }

  if (!form) add(element, !isInQuery && element.name !== "body");
  const button = submitter ?? (form && isSubmitButton(element) ? element : undefined);
  if (button && nameOf(button)) entries.push([nameOf(button), button.attribs.value ?? ""]);
  for (const included of markup.selectedBy(element, "include")) add(included, included.name !== "body");

  let all = entries;
  for (const [name, value] of Object.entries(options(markup, element, "vals"))) {
    const at = all.findIndex(([each]) => each === name);
    all = all.filter(([each]) => each !== name).toSpliced(at < 0 ? all.length : at, 0, [name, String(value)]);
  }
  return { entries: overridden(all, entriesFrom(given ?? {})), controls: seen };
}

function headers(markup: Markup, { source, target, select, headers }: Call): Record<string, string> {
  const identify = ({ name, attribs: { id } }: Element): string => (id ? `${name}#${encodeURI(id)}` : name);
  return asTexts({
    "HX-Request": "true",
    "HX-Source": identify(source.element),
    "HX-Current-URL": markup.page.url.href,
    Accept: "text/html",
    "Sec-Fetch-Mode": "same-origin",
    "HX-Boosted": source.isBoosted || undefined,
    "HX-Target": identify(target),
    ...headers,
    ...options(markup, source.element, "headers"),
    "HX-Request-Type": target === markup.body || select ? "full" : "partial",
  });
}
