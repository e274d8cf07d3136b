import type { Element } from "domhandler";
import { unique } from "../common/collections.js";
import { tokens } from "../common/dom.js";
import { exceptionsIn } from "../common/exceptions.js";
import { quote, type Details } from "../common/message.js";
import { visibleLines } from "../page/text.js";
import type { LoadedPage } from "../visit/loaded-page.js";

/** Where Django, Flask, Symfony, ASP.NET, Rails and Phoenix put an exception's message. */
const MESSAGE_CLASSES = /^(exception[_-](value|message)|errormsg|titleerror|message|detail)$/;

/** For a 5xx: its cause, from the page and from what the server printed. Routine lines are shown only if neither has one. */
export function describeServerError(page: LoadedPage | undefined, printed: string[]): Details {
  const isErrorPage = page?.isReadable === true && page.response.status >= 500;
  const exception = isErrorPage ? exceptionOn(page) : undefined;
  const said = isErrorPage ? unique([headingOf(page), exception]).filter((text) => text !== undefined) : [];
  const text = isErrorPage && page.text() ? quote(page.text()) : undefined;
  const isTelling = exceptionsIn(printed).length > 0;
  return {
    "It says": said.length ? { lines: said.map(quote), wraps: true } : text,
    "Server printed":
      printed.length && (isTelling || !exception) ? { lines: printed, ...(isTelling && { wraps: true }) } : undefined,
  };
}

function headingOf(page: LoadedPage): string | undefined {
  return [...page.all("h1"), ...page.all("h2")].map((heading) => page.text(heading)).find(Boolean);
}

function exceptionOn(page: LoadedPage): string | undefined {
  const isMarked = ({ attribs }: Element): boolean => tokens(attribs.class).some((name) => MESSAGE_CLASSES.test(name));
  const firstLine = (pre: Element): string | undefined => visibleLines(pre, page.visibility)[0];
  if (page.content.kind !== "html") return exceptionsIn(page.content.source.split("\n"))[0];
  return (
    page.dom.elements
      .filter(isMarked)
      .map((each) => page.text(each))
      .find(Boolean) ??
    exceptionsIn(visibleLines(page.dom.document, page.visibility))[0] ??
    page.all("pre").map(firstLine).find(Boolean)
  );
}
