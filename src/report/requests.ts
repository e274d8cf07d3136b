import { printable } from "../common/message.js";
import { HIDDEN } from "../common/secrets.js";
import { responseText } from "../check/response.js";
import { describePage, secretHider, type Hop, type View } from "../visit/view.js";
import { TOKEN_NAME } from "../act/csrf.js";

const FIELDS_SHOWN = 30;
const LINE_WIDTH = 200;

/** The latest requests, with the fields that forms sent. Headers are left out, as they hold the credentials. */
export function describeRequests(log: Hop[], hide: (text: string) => string): string {
  const lines = log.flatMap(({ method, url, status, fields = [] }) => [
    `${status ?? "---"} ${method} ${url.href}`,
    ...fields.slice(0, FIELDS_SHOWN).map(([name, value]) => `      ${name}: ${TOKEN_NAME.test(name) ? HIDDEN : value}`),
    ...(fields.length > FIELDS_SHOWN ? [`      … and ${fields.length - FIELDS_SHOWN} more`] : []),
  ]);
  return lines.map((line) => printable(hide(line).slice(0, LINE_WIDTH))).join("\n");
}

export function describeResponse(view: View): string {
  const { page } = view;
  const body =
    page.content.kind === "binary"
      ? `(${page.response.body.length} bytes of ${page.content.mediaType})`
      : responseText(view);
  const hide = secretHider(view);
  // Every second piece is a tag, which may stand in the middle of a secret.
  const pieces = hide(body).split(/(<[^<>]*>)/);
  const texts = view.secrets.hideAcross(pieces.map((piece, at) => (at % 2 ? "" : piece)));
  const shown = pieces.map((piece, at) => (at % 2 ? piece : texts[at])).join("");
  return `${hide(describePage(page))}\n\n${shown}`.replace(/[^\t\r\n]+/g, printable);
}

export function describeUrl(view: View): string {
  return secretHider(view)(view.page.url.href);
}
