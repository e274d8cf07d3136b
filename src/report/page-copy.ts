import type { AnyNode, Element, Text } from "domhandler";
import { TOKEN_NAME } from "../act/csrf.js";
import { ancestor, htmlTag, isTag, isText, tokens } from "../common/dom.js";
import type { Secrets } from "../common/secrets.js";
import { escapeHtml } from "../common/text.js";
import { controlType, isButton, isCheckable } from "../form/controls.js";
import type { LoadedPage } from "../visit/loaded-page.js";

// Only what is listed is copied, so nothing in a snapshot can run, load or lead anywhere.
const TAGS = new Set(
  tokens(`html body a abbr address article aside b blockquote br button caption center code dd del details div dl dt em fieldset
    figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr i input ins label legend li main mark nav ol optgroup
    option p pre s section select small span strong sub summary sup table tbody td textarea tfoot th thead tr u ul`),
);
const ATTRIBUTES = tokens(
  "id class style dir type name placeholder disabled readonly multiple size rows cols min max label colspan rowspan border",
);
const STAND_INS: Record<string, string> = { plaintext: "pre", xmp: "pre", dialog: "div" };
const LARGEST = 1_000_000;
/** XML parsers refuse a deeper tree. */
const DEEPEST = 200;
/** The attribute by which a copy points out an element. */
export const MARK = "data-htmldriver-mark";

interface CopyOptions {
  secrets: Secrets;
  hide: Escape;
  /** The sheets that it will be shown with. */
  sheets: string[];
  marked?: Set<Element>;
}

/** What is shown of the page, with what was typed, as markup that is both HTML and XML. */
export function copyPage(page: LoadedPage, { secrets, hide, sheets, marked }: CopyOptions): string {
  const escape = (text: string): string => escapeXml(hide(text));
  const texts = shareableTexts(page, secrets);
  return copy({ page, escape, texts, marked, left: LARGEST, attributes: attributesFor(sheets) }, page.dom.document, 0);
}

/** The usual ones, and those that the sheets select by, if they only describe. */
function attributesFor(sheets: string[]): string[] {
  const selected = sheets.flatMap(
    (sheet) => sheet.match(/(?<=\[\s*)(role|lang|required|(aria|data)-[a-z\d-]+)(?![\w-])/g) ?? [],
  );
  return [
    ...new Set([...ATTRIBUTES, ...selected.filter((name) => !TOKEN_NAME.test(name) && !/token|secret/.test(name))]),
  ];
}

interface Copier {
  page: LoadedPage;
  escape: Escape;
  texts: Map<AnyNode, string>;
  marked: Set<Element> | undefined;
  /** How many more characters there is room for. */
  left: number;
  attributes: string[];
}

type Escape = (text: string) => string;

function isCopied(page: LoadedPage, node: AnyNode): boolean {
  return !page.visibility.isLeftOut(node) && !(isTag(node) && /^(head|style|script)$/.test(node.name));
}

/** Each text without its secrets, also those that markup splits, such as `<wbr>` or `<mark>`. */
function shareableTexts(page: LoadedPage, secrets: Secrets): Map<AnyNode, string> {
  const nodes: Text[] = [];
  function collect(node: AnyNode): void {
    if (!isCopied(page, node)) return;
    if (isText(node)) nodes.push(node);
    else if ("children" in node) node.children.forEach(collect);
  }
  collect(page.dom.document);
  const texts = secrets.hideAcross(nodes.map(({ data }) => data));
  return new Map(nodes.map((node, at) => [node, texts[at]!]));
}

function copy(copier: Copier, node: AnyNode, depth: number): string {
  const { page, escape } = copier;
  if (copier.left < 0 || !isCopied(page, node)) return "";
  if (isText(node)) {
    const text = escape(copier.texts.get(node)!)
      .slice(0, copier.left)
      .replace(/&[#\w]*$|[\ud800-\udbff]$/, "");
    copier.left -= node.data.length;
    return text;
  }
  let inner = "";
  for (const child of "children" in node ? node.children : []) inner += copy(copier, child, depth + 1);
  if (!isTag(node) || depth > DEEPEST) return inner;
  const mark = copier.marked?.has(node) ? { [MARK]: "" } : undefined;
  if (node.name === "img") {
    const text = node.attribs.alt ? `[${escape(node.attribs.alt)}]` : "";
    return mark ? `<span ${MARK}="">${text}</span>` : text;
  }

  const isCustom = /^[a-z][a-z\d]*-[a-z\d-]*$/.test(htmlTag(node));
  const tag = TAGS.has(htmlTag(node)) || isCustom ? node.name : (STAND_INS[node.name] ?? "span");
  const attributes = {
    ...Object.fromEntries(copier.attributes.map((name) => [name, node.attribs[name]])),
    ...stateOf(page, node),
    ...mark,
  };
  const written = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? "" : ` ${name}="${escape(value)}"`,
  );
  const start = `<${tag}${written.join("")}`;
  copier.left -= start.length;
  if (tag === "input" || tag === "br" || tag === "hr") return `${start}/>`;
  return `${start}>${tag === "textarea" ? escape(page.forms.value(node)) : inner}</${tag}>`;
}

function stateOf(page: LoadedPage, element: Element): Record<string, string | undefined> {
  const { forms } = page;
  const flag = (isSet: boolean): string | undefined => (isSet ? "" : undefined);
  const select = element.name === "option" && ancestor(element, "select");
  if (select) return { selected: flag(forms.selection(select).includes(element)) };
  if (element.name === "a") return { href: element.attribs.href && "#" };
  if (element.name === "details") return { open: flag(page.visibility.isOpen(element)) };
  if (element.name !== "input") return {};
  const type = controlType(element);
  if (isCheckable(element)) return { checked: flag(forms.isChecked(element)) };
  if (isButton(element)) return { value: element.attribs.value };
  if (type === "password") return { value: forms.value(element) && "••••••••" };
  const files = forms.files(element).map(({ filename }) => filename);
  return files.length ? { type: "text", value: files.join(", ") } : { value: forms.value(element) };
}

export function escapeXml(text: string): string {
  return escapeHtml(text.replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " "));
}
