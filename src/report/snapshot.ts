import type { AnyNode, Element } from "domhandler";
import { ancestor, htmlTag, isTag, isText, textContent, tokens } from "../common/dom.js";
import { controlType, isButton, isCheckable } from "../form/controls.js";
import { describePage } from "../driver/explain.js";
import { secretHider, type View } from "../driver/view.js";
import type { LoadedPage } from "../driver/loaded-page.js";

// Only what is listed is copied, so nothing in a snapshot can run, load or lead anywhere.
const TAGS = new Set(
  tokens(`a abbr address article aside b blockquote br button caption center code dd del details div dl dt em fieldset
    figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr i input ins label legend li main mark nav ol optgroup
    option p pre s section select small span strong sub summary sup table tbody td textarea tfoot th thead tr u ul`),
);
const ATTRIBUTES = tokens(
  "id class style dir type name placeholder disabled readonly multiple size rows cols min max label colspan rowspan border",
);
const STAND_INS: Record<string, string> = { plaintext: "pre", xmp: "pre", dialog: "div", body: "div", html: "div" };
const TAKES_A_LINE = /<(p|div|li|tr|h\d|br|hr|dt|dd|legend|summary|form|caption|textarea)[ />]/g;
const LARGEST = 1_000_000;
/** XML parsers refuse a deeper tree. */
const DEEPEST = 200;
const STYLE = `.htmldriver{background:#fff;color:#000;font:15px sans-serif;padding:8px 16px;min-height:100vh}
.htmldriver-address{background:#eee;color:#333;font:13px monospace;padding:8px 16px} pre{white-space:pre-wrap}
a[href]{color:#00e;text-decoration:underline}`;

/** The page as it stands, with what was typed: as a document, and as a picture, which Cucumber's report can show. */
export function snapshot(view: View): { html: string; svg: string } | undefined {
  const page = view.lastPage;
  if (!page?.isReadable) return undefined;
  const hide = secretHider(view);
  const escape = (text: string): string => escapeXml(hide(text));
  const sheets = page.all("style").map((style) => hide(textContent(style)).replace(/[<&\p{Cc}]|\]\]/gu, " "));
  const content = copy(page, escape, { left: LARGEST }, page.dom.document, 0);
  const body = `<style>${STYLE}${sheets.join(" ").slice(0, LARGEST)}</style><div class="htmldriver-address">${escape(describePage(page))}</div><div class="htmldriver">${content}</div>`;
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`;
  // Nothing here lays a page out, so its height is a generous guess.
  const lines = (content.match(TAKES_A_LINE)?.length ?? 0) + page.text().length / 90;
  const size = `width="900" height="${Math.min(6000, Math.round(120 + lines * 30))}"`;
  return {
    html: `<!doctype html><meta charset="utf-8">${policy}${body}`,
    svg: `<svg xmlns="http://www.w3.org/2000/svg" ${size}><foreignObject ${size}><div xmlns="http://www.w3.org/1999/xhtml">${body}</div></foreignObject></svg>`,
  };
}

type Escape = (text: string) => string;

function copy(page: LoadedPage, escape: Escape, room: { left: number }, node: AnyNode, depth: number): string {
  if (room.left < 0 || page.visibility.isLeftOut(node)) return "";
  if (isText(node)) {
    const text = escape(node.data)
      .slice(0, room.left)
      .replace(/&[#\w]*$|[\ud800-\udbff]$/, "");
    room.left -= node.data.length;
    return text;
  }
  let inner = "";
  for (const child of "children" in node ? node.children : []) inner += copy(page, escape, room, child, depth + 1);
  if (!isTag(node) || depth > DEEPEST) return inner;
  if (node.name === "img") return node.attribs.alt ? `[${escape(node.attribs.alt)}]` : "";

  const tag = TAGS.has(htmlTag(node)) ? node.name : (STAND_INS[node.name] ?? "span");
  const attributes = {
    ...Object.fromEntries(ATTRIBUTES.map((name) => [name, node.attribs[name]])),
    ...stateOf(page, node),
  };
  const written = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? "" : ` ${name}="${escape(value)}"`,
  );
  const start = `<${tag}${written.join("")}`;
  room.left -= start.length;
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

function escapeXml(text: string): string {
  return text
    .replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/[<>&"]/g, (char) => `&#${char.charCodeAt(0)};`);
}
