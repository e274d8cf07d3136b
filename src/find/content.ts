import type { Element } from "domhandler";
import { keyword } from "../common/dom.js";
import { readable } from "../common/url.js";
import { addContentNames, ariaName, sightedText } from "../page/names.js";
import type { Kind } from "./search.js";
import { headingLevel } from "./sections.js";
import { spokenName } from "./spoken-names.js";

export const HEADING: Kind = {
  noun: "heading",
  elements: ({ dom }) => dom.elements.filter(headingLevel),
  name(page, heading, add) {
    addContentNames(page, heading, add);
    add("text", sightedText(page, heading));
  },
};

export const IMAGE: Kind = {
  noun: "image",
  elements: ({ dom }) => dom.elements.filter(isImage),
  name(page, image, add) {
    add("text", spokenName(page, image));
    add("text", image.attribs.alt ?? ariaName(page, image));
    add("hint", image.attribs.title);
    const url = image.attribs.src ? page.resolve(image.attribs.src) : undefined;
    if (url && url.protocol !== "data:") add("name", readable(url.pathname).split("/").at(-1));
  },
};

function isImage(element: Element): boolean {
  if (element.name === "input") return keyword(element, "type") === "image";
  return element.name === "img" || element.name === "svg" || /^(img|image)$/.test(keyword(element, "role"));
}
