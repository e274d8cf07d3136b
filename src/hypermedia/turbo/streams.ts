// The actions of <turbo-stream>. One that morphs ends with the same content as one that replaces.
import type { ChildNode, Element, ParentNode } from "domhandler";
import { childElements, isTag } from "../../common/dom.js";
import { quote } from "../../common/message.js";
import { templateContent } from "../../page/parse.js";
import type { Host } from "../library.js";
import { needsScript } from "../scripts.js";
import * as tree from "../tree.js";
import { isPermanent } from "./drive.js";

const POSITIONS = new Map<string, tree.Position>([
  ["append", "beforeend"],
  ["prepend", "afterbegin"],
  ["before", "beforebegin"],
  ["after", "afterend"],
]);
const OTHER_ACTIONS = new Map<string, (target: Element, nodes: ChildNode[]) => void>([
  ["replace", tree.replace],
  ["update", tree.setChildren],
  ["remove", tree.remove],
]);

export function assertIsStandard({ attribs: { action = "" } }: Element): void {
  if (action !== "refresh" && !POSITIONS.has(action) && !OTHER_ACTIONS.has(action))
    throw needsScript(`The stream action ${quote(action)}, which is the app's own,`);
}

/** For any action but "refresh". */
export function applyStream(host: Host, stream: Element): void {
  const { page } = host;
  const { action = "", target, targets } = stream.attribs;
  const dropped = (why: string): void => host.note(`Turbo dropped the stream action ${quote(action)}: ${why}.`);
  const findTargets = (): Element[] =>
    target ? [tree.elementWithId(page.dom.document, target) ?? []].flat() : targets ? page.select(targets) : [];
  const template = stream.children.find(isTag);
  if (template && template.name !== "template" && action !== "remove")
    return dropped("its content is not in a <template>");
  const source = template ? templateContent(template) : tree.fragmentOf([]);

  const position = POSITIONS.get(action);
  if (position) removeTwins(findTargets(), position, source);
  // Found again, as a target may have been one of the twins.
  const found = findTargets();
  if (!found.length) dropped(`its target ${quote(target ?? targets ?? "")} is not on the page`);
  for (const each of found) {
    const content = tree.fragmentOf(tree.copiesIn(source));
    if (!isPermanent(each)) tree.keepElements(page, content, isPermanent);
    if (position) tree.insert(each, position, content.children);
    else OTHER_ACTIONS.get(action)!(each, content.children);
  }
}

/** New content takes the place of what has its id among its new neighbours. */
function removeTwins(targets: Element[], position: tree.Position, content: ParentNode): void {
  const ids = childElements(content).map(({ attribs }) => attribs.id);
  const isInside = position === "afterbegin" || position === "beforeend";
  const neighbours = targets.flatMap((target) => (isInside ? target : target.parent)?.children.filter(isTag) ?? []);
  for (const each of neighbours) if (each.attribs.id && ids.includes(each.attribs.id)) tree.remove(each);
}
