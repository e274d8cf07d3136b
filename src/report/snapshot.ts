import { textContent } from "../common/dom.js";
import { describePage, secretHider, type View } from "../visit/view.js";
import { copyPage, escapeXml } from "./page-copy.js";

const TAKES_A_LINE = /<(p|div|li|tr|h\d|br|hr|dt|dd|legend|summary|form|caption|textarea)[ />]/g;
const LARGEST_STYLES = 5_000_000;
export const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:";
const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const ADDRESS_STYLE = "background:#eee;color:#333;font:13px monospace;padding:8px 16px";
/** For a page without its own. */
export const PLAIN_STYLE =
  "body{color:#000;font:15px sans-serif;margin:8px 16px} pre{white-space:pre-wrap} a[href]{color:#00e;text-decoration:underline}";

/** The page as it stands, with what was typed: as a document, and as a picture, which Cucumber's report can show. */
export function snapshot(view: View): { html: string; svg: string } | undefined {
  const page = view.lastPage;
  if (!page?.isReadable) return undefined;
  const hide = secretHider(view);
  const sheets = page.styles?.inertTexts() ?? page.all("style").map((style) => withoutImports(textContent(style)));
  const content = copyPage(page, { secrets: view.secrets, hide, sheets: page.styles ? sheets : [] });
  const body = `<div style="${ADDRESS_STYLE}">${escapeXml(hide(describePage(page)))}</div>${content}`;
  const texts = withinSize([page.styles ? "" : PLAIN_STYLE, ...sheets]).map(hide);
  const styles = (protect: (text: string) => string): string =>
    texts.map((text) => `<style>${protect(text)}</style>`).join("");
  const metas = `<meta charset="utf-8"/><meta http-equiv="Content-Security-Policy" content="${POLICY}"/>`;
  // Nothing here lays a page out, so its height is a generous guess.
  const lines = (content.match(TAKES_A_LINE)?.length ?? 0) + page.text().length / 90;
  const width = page.styles ? view.viewport.width : 900;
  const size = `width="${width}" height="${Math.min(6000, Math.round(120 + lines * 30))}"`;
  const picture = `<div ${XHTML} style="background:#fff;min-height:100vh">${styles(escapeXml)}${body}</div>`;
  return {
    html: `<!DOCTYPE html><html ${XHTML}><head>${metas}${styles(forHtmlAndXml)}</head><body>${body}</body></html>`,
    svg: `<svg xmlns="http://www.w3.org/2000/svg" ${size}><foreignObject ${size}>${picture}</foreignObject></svg>`,
  };
}

function forHtmlAndXml(sheet: string): string {
  return `/*<![CDATA[*/${sheet.replaceAll("</", "<\\/").replaceAll("]]>", "]] >")}/*]]>*/`;
}

/** So that a browser does not even try what the policy would refuse. It skips a rule that it does not know. */
function withoutImports(sheet: string): string {
  return sheet.replace(/@import\b/gi, "@unloaded");
}

function withinSize(sheets: string[]): string[] {
  let left = LARGEST_STYLES;
  return sheets.filter((sheet) => sheet !== "" && (left -= sheet.length) >= 0);
}
