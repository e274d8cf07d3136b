// What could change a request or its swap, and needs a script.
import type { Element } from "domhandler";
import { quote } from "../../common/message.js";
import { assertNoInlineScript, describeAttribute, handlersAround, needsScript } from "../scripts.js";
import type { Markup } from "./markup.js";
import { splitList } from "./options.js";
import { subtree } from "../../common/dom.js";

/** Events whose handlers are there to change something, in the spellings of both versions. */
const DECIDING = String.raw`config[:-]?request|confirm|prompt|validate-?url|validation:validate|before[:-]?(swap|on-?load|response)|oob-?before-?swap`;
const IN_SCRIPT = new RegExp(
  String.raw`htmx:(${DECIDING})|htmx\.(config\.\w+(?=\s*=[^=]|\.push|\.unshift)|\w+Extension)`,
  "i",
);
const IN_HANDLER = new RegExp(String.raw`(hx-on[:-][:-]|htmx[:-])(${DECIDING})`, "i");
/** Handlers of these mostly show a spinner, but they can also stop the request. */
const MAY_STOP = /before[:-]?(request|send)/i;
export const IS_SCRIPT = /^\s*(js|javascript):/;

/** They send nothing different. What they add to the page is skipped. */
const HARMLESS_EXTENSIONS = /^(preload|debug|loading-states|sse|ws|ignore:.*)$/;

export function assertNeedsNoScript(markup: Markup, element: Element, target: Element | undefined): void {
  assertNoInlineScript(markup.page, IN_SCRIPT);
  for (const [name, code] of [element, target].flatMap((each) => (each ? handlersAround(each) : []))) {
    const mayStop = MAY_STOP.test(name) && /preventDefault|detail|ctx|xhr/.test(code);
    if (mayStop || IN_HANDLER.test(`${name} ${code}`)) throw needsScript(describeAttribute(name, code));
  }
  const extension = markup
    .around(element, "ext")
    .flatMap(splitList)
    .concat(splitList(markup.config.extensions))
    .find((name) => !HARMLESS_EXTENSIONS.test(name));
  if (extension) throw needsScript(`The extension ${quote(extension)}, in hx-ext,`);
  const [name, value] = markup.dialect.scripted(markup, element) ?? [];
  if (name) throw needsScript(describeAttribute(name, value!));
}

/** A morph keeps what the old content has been through, and is otherwise a plain swap. */
export function assertCanMorph({ page }: Markup, target: Element, style: string): void {
  const hasState = (each: Element): boolean =>
    page.forms.wasChanged(each) ||
    Object.entries(each.attribs).some(
      ([name, value]) => name.includes("hx-morph") || (name.endsWith("hx-trigger") && /load|once|revealed/.test(value)),
    );
  if (style.endsWith("Morph") && subtree(target).some(hasState))
    throw needsScript(`${describeAttribute("hx-swap", style)}, on a part that has been typed in or loads itself,`);
}
