import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { didYouMean } from "../common/suggest.js";
import { localPart } from "../common/url.js";
import type { OpenWindow, View } from "../visit/view.js";
import { NameIndex, tiersFor } from "../page/name-index.js";
import { addressTest, isAddress, named } from "./addresses.js";

/** By its whole title, else by its address or a name from `pages`, else by a part of its title. */
export function findWindow(view: View, windows: OpenWindow[], name: string): OpenWindow {
  const index = new NameIndex(windows, ({ title }, add) => add("text", title));
  const isAtAddress =
    isAddress(name) || named(view.config.pages, name) !== undefined ? addressTest(view, name) : undefined;
  const ways = [
    index.match(name, "exact").map(({ item }) => item),
    windows.filter(({ url }) => isAtAddress?.(url)),
    index.best(name, tiersFor(view.config)).map(({ item }) => item),
  ];
  const matches = ways.find(({ length }) => length > 0) ?? [];
  if (matches.length === 1 || (matches[0] && view.config.ambiguous === "first")) return matches[0]!;
  const lines = (matches.length ? matches : windows).map(({ title, url }) => `${quote(title)} at ${localPart(url)}`);
  if (matches.length)
    throw new HtmlDriverError("ambiguous", `${quote(name)} is ambiguous: ${matches.length} windows match it.`, {
      Matches: { lines },
    });
  const hint = didYouMean(
    name,
    windows.map(({ title }) => title),
  );
  throw new HtmlDriverError("missing", `No window ${quote(name)} is open.${hint}`, { Windows: { lines } });
}
