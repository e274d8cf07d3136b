import type { Element } from "domhandler";
import { cached } from "../../common/collections.js";
import { closest, contains, has, parentElement } from "../../common/dom.js";
import { isCheckable, isSubmitButton } from "../../form/controls.js";
import { optionValue } from "../../form/options.js";
import type { PageEvent } from "../library.js";
import { isConnected } from "../tree.js";
import type { Source } from "./dialect.js";
import type { Markup } from "./markup.js";
import type { Trigger } from "./triggers.js";

const DOES_NOT_BUBBLE = /^(focus|blur|mouseenter|mouseleave)$/;

export interface Listener {
  source: Source;
  trigger: Trigger;
  /** For `changed`: each field's value when it was last heard. */
  values: Map<Element, string | undefined>;
  isSpent?: boolean;
}

/** The event listeners that htmx has put on a page. */
export class Listeners {
  readonly #byElement = new Map<Element, Listener[]>();
  readonly #onOwnEvents: Listener[] = [];

  constructor(private readonly markup: Markup) {}

  /** A trigger on one of htmx's own events, which are never raised here. */
  get onOwnEvent(): Trigger | undefined {
    return this.#onOwnEvents.find((listener) => this.#isLive(listener))?.trigger;
  }

  add(source: Source, trigger: Trigger): void {
    const { markup } = this;
    const { from = "self" } = trigger;
    const places =
      from === "self" ? [source.element] : markup.find(source.element, from === "outside" ? "document" : from);
    const known = markup.dialect.changedKnowsFirstValue && trigger.needsChange ? places : [];
    const listener = { source, trigger, values: new Map(known.map((place) => [place, this.#valueOf(place)])) };
    if (/^htmx:(?!abort)/.test(trigger.event)) this.#onOwnEvents.push(listener);
    for (const place of places) cached(this.#byElement, place, () => []).push(listener);
  }

  mayHear({ type, target }: PageEvent): boolean {
    const listens = (place: Element): boolean =>
      this.#byElement.get(place)?.some(({ trigger }) => trigger.event === type) ?? false;
    return closest(target, listens) !== undefined;
  }

  /** Those that the event sets off, in order. `prevents` tells whether the browser's own action is then left out. */
  reachedBy(event: PageEvent): { listeners: Listener[]; prevents: boolean } {
    const listeners: Listener[] = [];
    let prevents = false;
    for (let place: Element | undefined = event.target; place; place = parentElement(place)) {
      const here = this.#byElement
        .get(place)
        ?.filter((each) => each.trigger.event === event.type && this.#isLive(each));
      for (const listener of here ?? []) {
        prevents ||= listener.source.isBoosted || listener.trigger.prevents || this.#takesOver(event, place);
        if (this.#wants(listener, event) && !listeners.some(({ source }) => source === listener.source))
          listeners.push(listener);
      }
      if (DOES_NOT_BUBBLE.test(event.type) || here?.some(({ trigger }) => trigger.consumes)) break;
    }
    return { listeners, prevents };
  }

  noteHeard(listener: Listener, { target }: PageEvent): void {
    listener.isSpent = listener.trigger.isOnce;
    if (listener.trigger.needsChange) listener.values.set(target, this.#valueOf(target));
  }

  #isLive({ source }: Listener): boolean {
    return isConnected(this.markup.page, source.element);
  }

  #wants({ source, trigger, values, isSpent }: Listener, { target }: PageEvent): boolean {
    const { markup } = this;
    if (isSpent || (trigger.target && !markup.matches(target, trigger.target))) return false;
    if (trigger.from === "self" && target !== source.element) return false;
    if (trigger.from === "outside" && contains(source.element, target)) return false;
    if (!trigger.needsChange || (markup.dialect.changedAlwaysHoldsForBoxes && isCheckable(target))) return true;
    return !values.has(target) || values.get(target) !== this.#valueOf(target);
  }

  #takesOver({ type }: PageEvent, place: Element): boolean {
    if (type !== "click") return type === "submit" && place.name === "form";
    const button = closest(place, isSubmitButton);
    const link = closest(place, (each) => each.name === "a" && has(each, "href"));
    return Boolean((button && this.markup.page.forms.ownerOf(button)) || (link && !/^#./.test(link.attribs.href!)));
  }

  #valueOf(element: Element): string | undefined {
    const { forms } = this.markup.page;
    if (element.name === "select") return forms.selection(element).map(optionValue)[0];
    return forms.files(element)[0]?.filename ?? forms.value(element);
  }
}
