import type { Element } from "domhandler";
import { cached } from "../common/collections.js";
import { closest, has, htmlTag, isLink, isTag, isText, keyword, parentElement, tokens } from "../common/dom.js";
import { nameOf, textOf, trim, type Component } from "./components.js";
import { nextSibling, positionAmong, previousSibling, type Matcher } from "./relations.js";

/** These depend on the form engine or on the visitor, so the context answers for them. */
const STATES = new Set(
  tokens(`checked default indeterminate disabled enabled required optional read-only read-write placeholder-shown valid
    invalid user-valid user-invalid in-range out-of-range target open popover-open modal hover focus focus-visible
    focus-within`),
);
/** Valid in Chromium, and true of nothing on a page that has just been drawn. */
const NEVER = new Set(
  tokens(`active visited autofill fullscreen picture-in-picture host past future current xr-overlay target-current
    active-view-transition window-inactive horizontal vertical decrement increment start end double-button single-button
    no-button corner-present -webkit-autofill -webkit-drag -webkit-full-screen -webkit-full-screen-ancestor
    -webkit-full-page-media`),
);
const NEVER_WITH_ARGUMENT = /^(host|host-context|state|active-view-transition-type)$/;
const PSEUDO_ELEMENTS = new Set(
  tokens(`before after first-line first-letter marker placeholder selection backdrop cue file-selector-button target-text
    spelling-error grammar-error search-text details-content picker-icon checkmark column scroll-marker
    scroll-marker-group view-transition`),
);
const PSEUDO_ELEMENTS_WITH_ARGUMENT = /^(part|slotted|cue|highlight|picker|scroll-button|view-transition-.+)$/;

export const ALWAYS: Matcher = () => true;
const NO_ELEMENT: Matcher = () => false;

const isFirstOfType = nthOfType(previousSibling, (position) => position === 1);
const isLastOfType = nthOfType(nextSibling, (position) => position === 1);
const STRUCTURAL = new Map<string, Matcher>([
  ["root", (element) => !parentElement(element)],
  ["empty", ({ children }) => !children.some((child) => isTag(child) || (isText(child) && child.data !== ""))],
  ["first-child", (element) => !previousSibling(element)],
  ["last-child", (element) => !nextSibling(element)],
  ["only-child", (element) => !previousSibling(element) && !nextSibling(element)],
  ["first-of-type", isFirstOfType],
  ["last-of-type", isLastOfType],
  ["only-of-type", (element, context) => isFirstOfType(element, context) && isLastOfType(element, context)],
  ["link", isLink],
  ["any-link", isLink],
  ["-webkit-any-link", isLink],
  // Only a script defines a custom element.
  ["defined", (element) => !htmlTag(element).includes("-") && !has(element, "is")],
]);

/** For one that holds no selector. Nothing if Chromium does not know it. */
export function pseudoClassMatcher(component: Component): Matcher | undefined {
  const name = component.value.toLowerCase();
  if (component.kind === "word") {
    if (STATES.has(name)) return (element, context) => context.isInState(name, element);
    return NEVER.has(name) ? NO_ELEMENT : STRUCTURAL.get(name);
  }
  const argument = trim(component.children);
  const word = argument.length === 1 ? nameOf(argument[0]) : "";
  if (name === "lang" && word) return (element) => `${inherited(element, "lang", /^/)}-`.startsWith(`${word}-`);
  if (name === "dir" && word) return (element) => (inherited(element, "dir", /^(ltr|rtl)$/) || "ltr") === word;
  const fits = /^nth-(last-)?of-type$/.test(name) && parseNth(argument);
  if (fits) return nthOfType(name.includes("last") ? nextSibling : previousSibling, fits);
  return NEVER_WITH_ARGUMENT.test(name) && argument.length ? NO_ELEMENT : undefined;
}

export function isPseudoElement(component: Component | undefined): boolean {
  const word = nameOf(component);
  return (
    PSEUDO_ELEMENTS.has(word) ||
    word.startsWith("-webkit-") ||
    PSEUDO_ELEMENTS_WITH_ARGUMENT.test(nameOf(component, "function"))
  );
}

/** A test of positions for `odd`, `3` or `2n + 1`. */
export function parseNth(components: Component[]): ((position: number) => boolean) | undefined {
  const written = textOf(trim(components)).toLowerCase();
  const text = written === "odd" ? "2n+1" : written === "even" ? "2n" : written;
  if (/^[-+]?\d+$/.test(text)) return (position) => position === Number(text);
  const [, factor, sign = "+", offset = "0"] = /^([-+]?\d*)n(?: ?([-+]) ?(\d+))?$/.exec(text) ?? [];
  if (factor === undefined) return undefined;
  const [a, b] = [Number(/\d/.test(factor) ? factor : `${factor}1`), Number(sign + offset)];
  return (position) => (a === 0 ? position === b : (position - b) / a >= 0 && (position - b) % a === 0);
}

function nthOfType(step: typeof nextSibling, fits: (position: number) => boolean): Matcher {
  const byTag = new Map<string, ReturnType<typeof positionAmong>>();
  return (element, context) => {
    const tag = element.name;
    return fits(cached(byTag, tag, () => positionAmong(step, ({ name }) => name === tag))(element, context));
  };
}

function inherited(element: Element, attribute: string, valid: RegExp): string {
  const source = closest(element, (each) => has(each, attribute) && valid.test(keyword(each, attribute)));
  return source ? keyword(source, attribute) : "";
}
