import type { Element } from "domhandler";
import { ariaName } from "../page/names.js";
import { named } from "./addresses.js";
import type { Area } from "./area.js";
import { find } from "./pick.js";
import type { Kind } from "./search.js";

const FRAME: Kind = {
  noun: "frame",
  elements: (page) => [...page.all("iframe"), ...page.all("frame")],
  name(page, frame, add) {
    add("text", ariaName(page, frame));
    add("text", frame.attribs.title);
    add("name", frame.attribs.name);
    add("id", frame.attribs.id);
  },
  detail: (_, frame) => `showing ${frame.attribs.src ?? "no address"}`,
  takesSelector: true,
};

/** By its title, name or id, a selector, or a name from `regions`. */
export function findFrame(area: Area, query: string): Element {
  return find(area, FRAME, named(area.view.config.regions, query) ?? query);
}
