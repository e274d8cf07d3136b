import { closest, isLink } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote, type Details } from "../common/message.js";
import { isWebUrl } from "../common/url.js";
import type { View } from "../visit/view.js";
import { resolveAddress } from "./addresses.js";
import { openedEmail } from "./emails.js";

interface Link {
  text: string;
  href: string;
  url: URL | undefined;
  /** One that every email has, such as to unsubscribe, or the logo. */
  isRoutine: boolean;
}

const ROUTINE =
  /unsub|opt[-_ ]?out|preferences|privacy|notification[-_ /]settings|abmelden|abbestellen|d[ée]sabonn|d[ée]sinscri|(de|la) baja|cancelar (a |la )?(suscrip|subscri|inscri)|descadastr/i;

/** Where the opened email's one link to the app leads. Several links to one address are one. */
export function linkInEmail(view: View): URL {
  const { origin } = resolveAddress(view, "/");
  const all = linksIn(view);
  const own = all.filter(({ url }) => url && view.client.isOwn(url));
  if (!own.length) throw new HtmlDriverError("missing", `The email has no link to the app, at ${origin}.`, listOf(all));
  if (new Set(own.map(({ url }) => url!.href)).size > 1) {
    const summary = 'The email has several links to the app. Name one: I follow "…".';
    throw new HtmlDriverError("ambiguous", summary, listOf(own));
  }
  const main = all.find(({ url, isRoutine }) => !isRoutine && (!url || isWebUrl(url) || url.protocol === "email:"));
  if (!main || own.some(({ isRoutine }) => !isRoutine)) return own[0]!.url!;
  const summary = `The email's main link leads to ${quote(main.href)}, and not to the app, at ${origin}.`;
  throw new HtmlDriverError("missing", `${summary} To follow another, name it: I follow "…".`, listOf(all));
}

function linksIn(view: View): Link[] {
  const { page, email } = openedEmail(view);
  const links = page.dom.elements.filter((element) => isLink(element) && page.isVisible(element));
  return links.map((link) => {
    const [text, href] = [page.text(link), link.attribs.href!];
    const url = page.resolve(href);
    const isRoutine =
      ROUTINE.test(`${text} ${url?.pathname}`) ||
      (!text && url?.pathname === "/") ||
      email.headers["list-unsubscribe"]?.includes(`<${href}>`) === true ||
      closest(link, ({ name }) => name === "footer" || name === "small") !== undefined;
    return { text, href, url, isRoutine };
  });
}

function listOf(links: Link[]): Details {
  const lines = links.map(({ text, href }) => (text === href ? href : `${quote(text)} to ${href}`));
  return { Links: lines.length ? { lines } : "none" };
}
