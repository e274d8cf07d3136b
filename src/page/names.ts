import type { Element } from "domhandler";
import { cached } from "../common/collections.js";
import {
  closest,
  descendants,
  elementById,
  firstChild,
  htmlTag,
  keyword,
  parentElement,
  subtree,
  tokens,
} from "../common/dom.js";
import { collapseSpace } from "../common/text.js";
import type { AddName } from "./name-index.js";
import type { Page } from "./page.js";
import { nameText } from "./text.js";

const LABELABLE = new Set(tokens("button input meter output progress select textarea"));
const FOR_SCREEN_READERS =
  /(^|(?<!not)[-_])(sr-only|visually-?hidden|screen-?reader(-text|-only)?|show-for-sr|element-invisible|assistive-text|a11y-hidden)$/i;
const CAPTION_TAGS: Record<string, string> = { fieldset: "legend", table: "caption" };

export function labelsOf(page: Page, control: Element): Element[] {
  return page.derive(labelsOf, () => labelsByControl(page)).get(control) ?? [];
}

function labelsByControl(page: Page): Map<Element, Element[]> {
  const labels = new Map<Element, Element[]>();
  for (const label of page.all("label")) {
    const id = label.attribs.for;
    const control = id === undefined ? descendants(label).find(isLabelable) : elementById(page.dom, id, label);
    if (control && isLabelable(control)) cached(labels, control, () => []).push(label);
  }
  return labels;
}

function isLabelable(element: Element): boolean {
  return LABELABLE.has(htmlTag(element)) && !(element.name === "input" && keyword(element, "type") === "hidden");
}

/** Names an element by its content: with and without what its images say. */
export function addContentNames(page: Page, element: Element, add: AddName): void {
  const text = nameText(element, page.visibility);
  add("text", text);
  const isOnlyText = !element.children.some((child) => "name" in child);
  const withImages = isOnlyText ? text : nameText(element, page.visibility, { alt: true });
  if (withImages === text) return;
  add("text", withImages);
  for (const image of descendants(element)) if (image.name === "img") add("hint", image.attribs.alt);
}

/** An element's text without what is there for screen readers only. */
export function sightedText(page: Page, element: Element): string {
  const skip = ({ attribs }: Element): boolean => tokens(attribs.class).some((name) => FOR_SCREEN_READERS.test(name));
  return nameText(element, page.visibility, { skip });
}

/** What an element with no text shows by its icons. */
export function iconText(page: Page, element: Element): string {
  const parts = subtree(element).filter((each) => page.isVisible(each));
  const labels = parts.flatMap(({ attribs }) => attribs["aria-label"] || attribs.title || []);
  return nameText(element, page.visibility, { alt: true }) || collapseSpace(labels.join(" "));
}

export function ariaName(page: Page, element: Element): string | undefined {
  const { "aria-labelledby": ids, "aria-label": label } = element.attribs;
  if (!ids) return label;
  const parts = tokens(ids).flatMap((id) => elementById(page.dom, id, element) ?? []);
  return parts.map((part) => nameText(part, page.visibility, { alt: true })).join(" ") || label;
}

/** A fieldset's legend or a table's caption. */
export function captionOf(page: Page, element: Element): string | undefined {
  const caption = firstChild(element, CAPTION_TAGS[element.name] ?? "");
  return caption && nameText(caption, page.visibility, { alt: true });
}

/** The fieldset or ARIA group around a control. */
export function groupOf(control: Element): Element | undefined {
  const isGroup = (element: Element): boolean =>
    element.name === "fieldset" || /^(radio)?group$/.test(keyword(element, "role"));
  return closest(parentElement(control), isGroup);
}

export function groupName(page: Page, control: Element): string | undefined {
  const group = groupOf(control);
  return group && (captionOf(page, group) ?? ariaName(page, group));
}
