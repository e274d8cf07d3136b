import type { Element } from "domhandler";
import { LRUCache } from "lru-cache";
import { cached } from "../common/collections.js";
import { closest, contains, has, isLink, subtree } from "../common/dom.js";
import { quote } from "../common/message.js";
import type { Style } from "./properties.js";
import { controlType, isDisabled } from "../form/controls.js";
import type { Visibility } from "./visibility.js";
import { Cascade, type LinkedSheet } from "./cascade.js";
import { ComputedStyles, inlineDeclarations } from "./computed.js";
import { variablesIn, type Declaration } from "./declarations.js";
import { inertTexts } from "./inert.js";
import type { Sheet } from "./sheet.js";
import { STATE_TESTS, type StyledPage } from "./states.js";

export interface SheetProblem {
  name: string;
  cause: string;
  isOwn: boolean;
}

/** Where the pointer and the focus are. */
interface PointerAndFocus {
  hover?: Element;
  focus?: Element;
}

/** How many places for the pointer and the focus are tried, to reveal one element. */
const MOST_TRIES = 100;

/** Pages that have the same sheets share one index. */
const cascades = new LRUCache<string, Cascade>({ max: 50 });
const sheetIds = new WeakMap<Sheet, number>();
let sheetsSeen = 0;

/** A page's style sheets, and what they make of it as the visitor changes it. */
export class PageStyles {
  readonly #cascade: Cascade;
  readonly #inline = new Map<string, Declaration[]>();
  /** The states that the styles so far depend on, as they were. */
  #states = new Map<string, Map<Element, boolean>>();
  #computed: ComputedStyles;

  constructor(
    readonly page: StyledPage,
    readonly sheets: LinkedSheet[],
    readonly problems: SheetProblem[],
  ) {
    const withVariables = page.dom.elements.filter(({ attribs: { style } }) => style && /var\(/i.test(style));
    const used = withVariables.flatMap(({ attribs }) =>
      this.#parseInline(attribs.style!).flatMap(({ value }) => variablesIn(value)),
    );
    const variables = [...new Set(used)].sort();
    const key = JSON.stringify([sheets.map(identityOf), variables]);
    this.#cascade = cached(cascades, key, () => new Cascade(sheets, variables));
    this.#computed = this.#compute({});
  }

  styleOf(element: Element): Style {
    return this.#computed.styleOf(element);
  }

  /** After the visitor has done something. Returns whether any style may have changed. */
  refresh(): boolean {
    const hasChanged = [...this.#states].some(([state, answers]) =>
      [...answers].some(([element, was]) => STATE_TESTS[state]!(this.page, element) !== was),
    );
    if (!hasChanged) return false;
    this.#states = new Map();
    this.#computed = this.#compute({});
    return true;
  }

  /** The rule and sheet that hide an element, if any do. */
  ruleThatHides(element: Element): string | undefined {
    const { visibility } = this.page;
    const hidden = closest(element, (each) => this.styleOf(each).display === "none");
    const skipped = closest(element, (each) => this.styleOf(each)["content-visibility"] === "hidden");
    const invisible = visibility.isInvisible(element)
      ? closest(element, (each) => visibility.ownVisibility(each) !== undefined)
      : undefined;
    const entry =
      (hidden && this.#computed.ruleFor(hidden, "display")) ??
      (skipped && this.#computed.ruleFor(skipped, "content-visibility")) ??
      (invisible && this.#computed.ruleFor(invisible, "visibility"));
    return entry && `the rule ${quote(entry.selector.text ?? "")} in ${entry.sheetName}`;
  }

  /** Whether hovering over or focusing what can be seen, one thing after another, would make `isShown` true. */
  canReveal(isShown: (visibility: Visibility) => boolean): boolean {
    const tries: PointerAndFocus[] = [{}];
    for (const places of tries) {
      const asked: [state: string, element: Element][] = [];
      const visibility = this.page.visibility.withStyles(this.#compute(places, asked).styleOf);
      if (isShown(visibility)) return true;
      // It grows meanwhile, as asking whether these can be seen asks about more.
      for (const [state, element] of asked) {
        const next = nextPlaces(places, state, element, visibility);
        const isNew = next && !tries.some(({ hover, focus }) => hover === next.hover && focus === next.focus);
        if (isNew && tries.length < MOST_TRIES) tries.push(next);
      }
    }
    return false;
  }

  /** For the report. */
  inertTexts(): string[] {
    return this.sheets.flatMap(inertTexts);
  }

  readonly #parseInline = (text: string): Declaration[] => cached(this.#inline, text, () => inlineDeclarations(text));

  /** `asked` gets each question about the pointer or the focus that was answered with no. */
  #compute({ hover, focus }: PointerAndFocus, asked?: [string, Element][]): ComputedStyles {
    const isInState = (state: string, element: Element): boolean => {
      const test = STATE_TESTS[state];
      if (test)
        return cached(
          cached(this.#states, state, () => new Map<Element, boolean>()),
          element,
          () => test(this.page, element),
        );
      const at = state === "hover" ? hover : focus;
      const holds =
        at !== undefined && (state === "hover" || state === "focus-within" ? contains(element, at) : element === at);
      if (!holds) asked?.push([state, element]);
      return holds;
    };
    const holdsSheet = (element: Element, sheet: object): boolean =>
      this.sheets.some((linked) => linked.owner?.parent === element && includes(linked, sheet));
    const context = { isQuirks: this.page.isQuirks, isInState, holdsSheet, memory: new Map() };
    return new ComputedStyles(this.#cascade, context, this.#parseInline);
  }
}

function nextPlaces(
  places: PointerAndFocus,
  state: string,
  element: Element,
  visibility: Visibility,
): PointerAndFocus | undefined {
  if (state === "hover") return visibility.isVisible(element) ? { ...places, hover: element } : undefined;
  const candidates = state === "focus-within" ? subtree(element) : [element];
  const focus = candidates.find((each) => takesFocus(each) && visibility.isVisible(each));
  return focus && { ...places, focus };
}

function takesFocus(element: Element): boolean {
  if (controlType(element)) return !isDisabled(element);
  return has(element, "tabindex") || element.name === "summary" || isLink(element);
}

function includes(linked: LinkedSheet | undefined, sheet: object): boolean {
  return linked !== undefined && (linked.sheet === sheet || linked.imports.some((each) => includes(each, sheet)));
}

function identityOf(linked: LinkedSheet | undefined): unknown {
  return linked && [cached(sheetIds, linked.sheet, () => sheetsSeen++), linked.name, linked.imports.map(identityOf)];
}
