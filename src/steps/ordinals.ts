import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";

const ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth".split(" ");

/** Reads "2nd", "second" or "last". */
export function positionOf(word: string): number | "last" {
  const lower = word.toLowerCase();
  const position =
    lower === "last" ? lower : ORDINALS.indexOf(lower) + 1 || Number(/^(\d+)(st|nd|rd|th)$/.exec(lower)?.[1]);
  if (position) return position;
  throw new HtmlDriverError("usage", `${quote(word)} is no position. Write one such as 2nd, second or last.`);
}
