// The scripts that a page shows, which are never run.
import type { Element } from "domhandler";
import { closest, has, keyword, textContent } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import type { Page } from "../page/page.js";
import type { Host } from "./library.js";

const HANDLER = /^(on[a-z]|@|_$|x-on:|(data-)?hx-on\b|data-action$)/;

export function needsScript(what: string): HtmlDriverError {
  return new HtmlDriverError(
    "needs-javascript",
    `${what} needs JavaScript, so this step cannot be done without a browser.`,
  );
}

export function describeAttribute(name: string, value: string): string {
  return `${name}=${quote(value)}`;
}

/** Script files are not read, so any of them may hold the library. */
export function mayLoadLibrary(page: Page): boolean {
  return page.all("script").some((script) => has(script, "src") || keyword(script, "type") === "module");
}

/** `pattern` finds the words by which a script in the page would change what the library does. */
export function assertNoInlineScript(page: Page, pattern: RegExp): void {
  for (const script of page.all("script")) {
    const [words] = /^(|module|text\/javascript)$/.test(keyword(script, "type"))
      ? (pattern.exec(textContent(script)) ?? [])
      : [];
    if (words) throw needsScript(`A script in the page uses ${words}. That`);
  }
}

/** The attributes of an element and of those around it that would run a script. */
export function handlersAround(element: Element): [name: string, code: string][] {
  const handlers: [string, string][] = [];
  closest(element, ({ attribs }) => {
    for (const name in attribs) if (HANDLER.test(name)) handlers.push([name, attribs[name]!]);
    return false;
  });
  return handlers;
}

export function noteSkippedHandlers(host: Host, element: Element): void {
  for (const [name, code] of handlersAround(element)) host.note(`${describeAttribute(name, code)} was not run.`);
}

/** For when a step has said how to answer the next dialog, which must not be passed over. */
export function assertNoScriptAsks(element: Element): void {
  const question = closest(element, (each) => has(each, "data-confirm"))?.attribs["data-confirm"];
  if (question !== undefined) throw needsScript(describeAttribute("data-confirm", question));
  for (const [name, code] of handlersAround(element))
    if (/confirm|prompt/i.test(code)) throw needsScript(describeAttribute(name, code));
}
