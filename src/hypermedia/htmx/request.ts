// From an element to the request that htmx sends for it.
import type { Element } from "domhandler";
import type { Body } from "../../common/body.js";
import { has, keyword } from "../../common/dom.js";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { encodeBody } from "../../form/encode.js";
import type { Entry } from "../../form/entry-list.js";
import { formAttribute } from "../../form/submission.js";
import { validationProblem } from "../../form/validation.js";
import type { ScriptRequest } from "../library.js";
import { needsScript } from "../scripts.js";
import type { Markup } from "./markup.js";
import { parseOptions, textOf, type Options } from "./options.js";
import type { Source } from "./triggers.js";
import { entriesFrom, formAround, onlyWanted, overridden, valuesForHtmx2, valuesForHtmx4 } from "./values.js";

const URLENCODED = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";

/** One request, and what is to be done with its answer. */
export interface Call {
  source: Source;
  submitter?: Element | undefined;
  target: Element;
  swap: string | undefined;
  select: string | undefined;
  selectOOB: string | undefined;
  push: string | undefined;
  replace: string | undefined;
  values?: Options;
  headers?: Options;
}

/** `given` wins over the attributes. It comes from `HX-Location`, or from htmx 4's `hx-boost`. */
export function callFor(markup: Markup, source: Source, given: Options = {}): Call {
  const { element, isBoosted } = source;
  const read = (name: string): string | undefined => markup.inherited(element, name);
  const options = { ...(isBoosted && parseOptions(read("boost") ?? "", "hx-boost")), ...given };
  const selector = textOf(options.target) ?? read("target");
  const [target] = options.target
    ? markup.find(element, selector!)
    : selector
      ? markup.selectedBy(element, "target")
      : [isBoosted ? markup.body : element];
  if (!target)
    throw new HtmlDriverError(
      "missing",
      `htmx has nowhere to show the answer: its target ${quote(selector!)} is not on the page.`,
    );
  return {
    source,
    target,
    swap: textOf(options.swap) ?? read("swap"),
    select: textOf(options.select) ?? read("select"),
    selectOOB: textOf(options.selectOOB) ?? read("select-oob"),
    push: textOf(options.push) ?? read("push-url"),
    replace: textOf(options.replace) ?? read("replace-url"),
    values: options.values as Options,
    headers: options.headers as Options,
  };
}

/** `problem` is set where htmx would hold the request back for a field that is not valid. */
export function requestFor(markup: Markup, call: Call, prompted?: string): ScriptRequest & { problem?: string } {
  const { page, version, config } = markup;
  const { source, submitter, target } = call;
  const { element } = source;
  const { method, path } = addressOf(markup, call);
  const isInQuery = (version === 2 ? config.methodsThatUseUrlParams : ["get", "delete"]).includes(method.toLowerCase());
  const gathered =
    version === 2
      ? valuesForHtmx2(markup, element, method, submitter)
      : valuesForHtmx4(markup, element, isInQuery, submitter);
  let entries = overridden(gathered.entries, entriesFrom(call.values ?? {}));
  if (version === 2) entries = onlyWanted(entries, markup.inherited(element, "params"));
  if (config.getCacheBusterParam && method === "GET")
    entries.push(["org.htmx.cache-buster", target.attribs.id || "true"]);

  const url = path || version === 4 ? page.resolve(path) : new URL(page.url);
  if (url?.origin !== page.url.origin)
    throw needsScript(`htmx's request to ${quote(path)}, which is not on this site,`);
  if (isInQuery && entries.length) addToQuery(markup, url, entries);
  const headers = version === 2 ? headersForHtmx2(markup, call, prompted) : headersForHtmx4(markup, call);
  const body = isInQuery ? emptyBody(markup, call, method) : bodyFor(markup, call, entries);
  const [problem] = isValidated(markup, call)
    ? [...gathered.controls].flatMap((control) => {
        const found = page.forms.controls.includes(control) && validationProblem(page.forms, control);
        return found ? `the field ${quote(control.attribs.name ?? "")} ${found}` : [];
      })
    : [];
  return { method, url, headers, body, entries: isInQuery ? [] : entries, problem };
}

function addressOf(markup: Markup, { source, submitter }: Call): { method: string; path: string } {
  const { element, isBoosted } = source;
  const [ownMethod, ownPath] = [submitter?.attribs.formmethod, submitter?.attribs.formaction];
  const written = element.attribs[element.name === "a" ? "href" : "action"];
  if (markup.version === 4) {
    const method = source.method ?? (markup.inherited(element, "method") || ownMethod || element.attribs.method);
    return { method: (method || "GET").toUpperCase(), path: source.path ?? (ownPath || written || "") };
  }
  const usual = (source.method ?? (element.attribs.method || "GET")).toUpperCase();
  const boosted = written || markup.page.url.href;
  const dropsQuery = isBoosted && element.name === "form" && usual === "GET";
  const path = ownPath ?? source.path ?? (dropsQuery ? boosted.replace(/\?[^#]+/, "") : boosted);
  return { method: ownMethod?.toUpperCase() ?? usual, path };
}

function isValidated(markup: Markup, { source: { element }, submitter }: Call): boolean {
  const isForm = element.name === "form" && formAttribute("novalidate", element, submitter) === undefined;
  const own = markup.own(element, "validate");
  return own === "true" || (isForm && !(markup.version === 4 && own));
}

function addToQuery({ version }: Markup, url: URL, entries: Entry[]): void {
  if (version === 2) {
    url.search = [url.search.slice(1), encoded(2, entries)].filter(Boolean).join("&");
    return;
  }
  url.search = encoded(4, overridden([...url.searchParams], entries));
}

function encoded(version: number, entries: Entry[]): string {
  const pairs = entries.map(([name, value]) => [name, typeof value === "string" ? value : "[object File]"]);
  if (version === 4) return new URLSearchParams(pairs).toString();
  return pairs.map((pair) => pair.map((text) => encodeURIComponent(Buffer.from(text).toString())).join("=")).join("&");
}

function isMultipart(markup: Markup, { source: { element } }: Call): boolean {
  const encoding = markup.inherited(element, "encoding");
  if (markup.version === 2)
    return encoding === MULTIPART || (element.name === "form" && element.attribs.enctype === MULTIPART);
  const form = formAround(markup, element);
  return (encoding ?? (form && has(form, "enctype") && keyword(form, "enctype"))) === MULTIPART;
}

function bodyFor(markup: Markup, call: Call, entries: Entry[]): Body {
  if (isMultipart(markup, call)) return encodeBody(entries, MULTIPART, "UTF-8");
  const contentType = markup.version === 2 ? URLENCODED : `${URLENCODED};charset=UTF-8`;
  return { contentType, bytes: Buffer.from(encoded(markup.version, entries)) };
}

/** htmx 2 names a content type even where the values go in the address. */
function emptyBody(markup: Markup, call: Call, method: string): Body | undefined {
  return markup.version === 2 && method !== "GET" && !isMultipart(markup, call) ? bodyFor(markup, call, []) : undefined;
}

function headersForHtmx2(markup: Markup, call: Call, prompted: string | undefined): Record<string, string> {
  const { element, isBoosted } = call.source;
  const own: Options = {
    "HX-Request": "true",
    "HX-Trigger": element.attribs.id,
    "HX-Trigger-Name": element.attribs.name,
    "HX-Target": call.target.attribs.id || undefined,
    "HX-Current-URL": markup.page.url.href,
  };
  for (const [name, value] of Object.entries(markup.options(element, "headers"))) own[name] ??= value;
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

function headersForHtmx4(markup: Markup, { source, target, select, headers }: Call): Record<string, string> {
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
    ...markup.options(source.element, "headers"),
    "HX-Request-Type": target === markup.body || select ? "full" : "partial",
  });
}

function asTexts(headers: Options): Record<string, string> {
  const given = Object.entries(headers).filter(([, value]) => value !== undefined && value !== null);
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
}
