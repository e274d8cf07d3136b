// From an element to the request that htmx sends for it.
import type { Body } from "../../common/body.js";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { encodeBody } from "../../form/encode.js";
import type { Entry } from "../../form/entry-list.js";
import { formAttribute } from "../../form/submission.js";
import { validationProblem } from "../../form/validation.js";
import type { ScriptRequest } from "../library.js";
import { needsScript } from "../scripts.js";
import type { Call, Source } from "./dialect.js";
import type { Markup } from "./markup.js";
import { parseOptions, textOf, type Options } from "./options.js";
import { overridden } from "./values.js";

export const MULTIPART = "multipart/form-data";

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
  const { page, dialect, config } = markup;
  const { method, url, path } = dialect.address(markup, call);
  const isInQuery = config.methodsThatUseUrlParams.includes(method.toLowerCase());
  const { entries, controls } = dialect.values(markup, call, method, isInQuery);
  if (config.getCacheBusterParam && method === "GET")
    entries.push(["org.htmx.cache-buster", call.target.attribs.id || "true"]);

  if (url?.origin !== page.url.origin)
    throw needsScript(`htmx's request to ${quote(path)}, which is not on this site,`);
  if (isInQuery && entries.length) addToQuery(markup, url, entries);
  const headers = dialect.headers(markup, call, prompted);
  const body = isInQuery ? emptyBody(markup, call, method) : bodyFor(markup, call, entries);
  const [problem] = isValidated(markup, call)
    ? [...controls].flatMap((control) => {
        const found = page.forms.controls.includes(control) && validationProblem(page.forms, control);
        return found ? `the field ${quote(control.attribs.name ?? "")} ${found}` : [];
      })
    : [];
  return { method, url, headers, body, entries: isInQuery ? [] : entries, problem };
}

function isValidated(markup: Markup, { source: { element }, submitter }: Call): boolean {
  const isForm = element.name === "form" && formAttribute("novalidate", element, submitter) === undefined;
  const own = markup.own(element, "validate");
  return own === "true" || (isForm && !(markup.dialect.canTurnValidationOff && own));
}

function addToQuery(markup: Markup, url: URL, entries: Entry[]): void {
  url.search = markup.dialect.overridesQuery
    ? encoded(markup, overridden([...url.searchParams], entries))
    : [url.search.slice(1), encoded(markup, entries)].filter(Boolean).join("&");
}

function encoded({ dialect }: Markup, entries: Entry[]): string {
  return dialect.encode(entries.map(([name, value]) => [name, typeof value === "string" ? value : "[object File]"]));
}

function bodyFor(markup: Markup, { source }: Call, entries: Entry[]): Body {
  if (markup.dialect.isMultipart(markup, source.element)) return encodeBody(entries, MULTIPART, "UTF-8");
  return { contentType: markup.dialect.contentType, bytes: Buffer.from(encoded(markup, entries)) };
}

function emptyBody(markup: Markup, call: Call, method: string): Body | undefined {
  const { dialect } = markup;
  const hasType = dialect.namesTypeOfEmptyBody && method !== "GET" && !dialect.isMultipart(markup, call.source.element);
  return hasType ? bodyFor(markup, call, []) : undefined;
}
