import { HtmlDriverError } from "../common/errors.js";
import { count, quote } from "../common/message.js";
import { comparing, fold, foldCase } from "../common/text.js";
import { isWholeAt, splitsNumber } from "../common/words.js";
import { drawnTextIn, placeOf, textIn, type Area } from "../find/area.js";
import { isAsExpected } from "./finding.js";
import { amongTexts, checkTexts } from "./text.js";
import { assertIsCount, assertNotEmpty, mismatch } from "./verdict.js";

/** Each text counts where it first stands, and one that is given again where it stands next. All must be there. */
export function checkOrder(area: Area, expected: boolean, texts: string[]): void {
  if (!Array.isArray(texts) || texts.length < 2)
    throw new HtmlDriverError("usage", "An order needs two texts or more.");
  checkTexts(area, true, texts);
  const comparable = comparing(area.view.config);
  const sought = texts.map((text) => comparable(text));
  const places = sought.map((text, at) => {
    const earlier = sought.slice(0, at).filter((each) => each === text).length;
    const place = inEitherSpelling(area, text, (shown) => ownPlaces(shown, text, sought))[earlier];
    if (place !== undefined) return place;
    throw new HtmlDriverError(
      "missing",
      `The text ${quote(texts[at]!)} is not shown by itself ${count(earlier + 1, "time")}${placeOf(area)}.`,
    );
  });
  if (places.every((place, at) => at === 0 || place > places[at - 1]!) === expected) return;
  const actual = [...texts.keys()].sort((a, b) => places[a]! - places[b]!).map((at) => quote(texts[at]!));
  throw mismatch(
    `The texts${placeOf(area)}`,
    expected,
    "be in the order given",
    expected ? "they are not" : "they are",
    { Order: actual },
  );
}

export function checkTimes(area: Area, expected: boolean, text: string, times: number): void {
  assertNotEmpty(fold(text), "text");
  assertIsCount(times, "times");
  const comparable = comparing(area.view.config);
  const sought = comparable(text);
  const actual = inEitherSpelling(area, sought, (shown) =>
    placesOf(shown, sought).filter((place) => !splitsNumber(shown, place, sought.length)),
  ).length;
  // That there is none is the same claim as a `should not`.
  if (expected && times === 0 && !actual) isAsExpected(area.view, false, amongTexts(area, text, false));
  if ((actual === times) === expected) return;
  if (expected && !actual) checkTexts(area, true, [text]);
  const but = expected && `it is shown ${count(actual, "time")}`;
  throw mismatch(`The text ${quote(text)}`, expected, `be shown ${count(times, "time")}${placeOf(area)}`, but);
}

/** The places that `find` gives in the area's text as it is written and as it is drawn, in order. */
function inEitherSpelling(area: Area, text: string, find: (shown: string) => number[]): number[] {
  const comparable = comparing(area.view.config);
  const written = comparable(textIn(area));
  const hasOtherCase = placesOf(foldCase(written), foldCase(text)).length > placesOf(written, text).length;
  // Capitals may be longer, as "SS" is for "ß", so places are counted in the text without its letter case.
  const places = (hasOtherCase ? [written, comparable(drawnTextIn(area))] : [written]).flatMap((shown) => {
    let [done, caseless] = [0, 0];
    return find(shown).map((place) => (caseless += foldCase(shown.slice(done, (done = place))).length));
  });
  return [...new Set(places)].sort((a, b) => a - b);
}

/** Not inside a longer one of the texts, nor inside a word if it also stands alone: "Item 1" is not in "Item 10". */
function ownPlaces(shown: string, text: string, all: string[]): number[] {
  const longer = all.filter((each) => each !== text && each.includes(text));
  const spans = longer.flatMap((each) => placesOf(shown, each).map((start) => [start, start + each.length] as const));
  const own = placesOf(shown, text).filter((place) => !spans.some(([start, end]) => place >= start && place < end));
  const whole = own.filter((place) => isWholeAt(shown, place, text.length));
  return whole.length ? whole : own;
}

function placesOf(shown: string, text: string): number[] {
  const places: number[] = [];
  for (let at = shown.indexOf(text); at >= 0; at = shown.indexOf(text, at + text.length)) places.push(at);
  return places;
}
