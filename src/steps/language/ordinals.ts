import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import type { Language } from "./language.js";

/** Reads "2nd", "second" or "last", as the language writes them. */
export function positionOf(word: string, { ordinals, last, numberEnding, ordinalExample }: Language): number | "last" {
  const is = (pattern: string): boolean => new RegExp(`^(?:${pattern})$`, "i").test(word);
  const position = is(last) ? "last" : is(`\\d+(?:${numberEnding})`) ? parseInt(word) : ordinals.findIndex(is) + 1;
  if (position) return position;
  const [second, final] = [ordinals[1]!, last].map((pattern) => pattern.split("|", 1)[0]);
  throw new HtmlDriverError(
    "usage",
    `${quote(word)} is no position. Write one such as ${ordinalExample}, ${second} or ${final}.`,
  );
}
