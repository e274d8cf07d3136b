import type { Element } from "domhandler";
import type { Body } from "../common/body.js";
import { tokens } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { encodings } from "../common/lazy-imports.js";
import { quote } from "../common/message.js";
import { trimAsciiSpace } from "../common/text.js";
import { outputEncoding } from "../common/url.js";
import { encodeBody, urlencode, URLENCODED_AS_PLAIN_TEXT } from "./encode.js";
import { entryList, type Entry } from "./entry-list.js";
import type { FormState } from "./state.js";

/** What a form needs to know of its page. */
interface FormPage {
  forms: FormState;
  url: URL;
  encoding: string;
  resolve(href: string): URL | undefined;
}

/** What is to be sent, before it is encoded. */
export interface Submission {
  method: string;
  action: URL;
  entries: Entry[];
  enctype: string;
  encoding: string;
}

/** A form's attribute, unless the submitter overrides it with its own `form…` one. */
export function formAttribute(name: string, form: Element, submitter?: Element): string | undefined {
  return submitter?.attribs[`form${name}`] ?? form.attribs[name];
}

export function methodOf(form: Element, submitter?: Element): "GET" | "POST" | "DIALOG" {
  const method = formAttribute("method", form, submitter)?.toUpperCase();
  return method === "POST" || method === "DIALOG" ? method : "GET";
}

export function actionOf(page: FormPage, form: Element, submitter?: Element): URL | undefined {
  const action = trimAsciiSpace(formAttribute("action", form, submitter) ?? "");
  return action ? page.resolve(action) : page.url;
}

export function submissionOf(page: FormPage, form: Element, submitter?: Element): Submission {
  const action = actionOf(page, form, submitter);
  if (!action) {
    const written = formAttribute("action", form, submitter) ?? "";
    throw new HtmlDriverError("bad-value", `The form is sent to ${quote(written)}, which is not a valid address.`);
  }
  const accepted = tokens(form.attribs["accept-charset"]?.replaceAll(",", " ")).map((label) =>
    encodings().labelToName(label),
  );
  const encoding = outputEncoding(accepted.find(Boolean) ?? page.encoding);
  let enctype = formAttribute("enctype", form, submitter)?.toLowerCase() ?? "";
  if (enctype === "text/plain" && methodOf(form) === "GET") enctype = URLENCODED_AS_PLAIN_TEXT;
  const entries = entryList(page.forms, form, submitter, encoding);
  return { method: methodOf(form, submitter), action, entries, enctype, encoding };
}

export function encodeSubmission(submission: Submission): { method: string; url: URL; body?: Body } {
  const { method, action, entries, enctype, encoding } = submission;
  if (method !== "GET") return { method, url: action, body: encodeBody(entries, enctype, encoding) };
  const url = new URL(action);
  url.search = `?${urlencode(entries, encoding)}`;
  return { method, url };
}
