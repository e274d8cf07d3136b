import { textContent } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { nearest } from "../common/suggest.js";
import { comparing, fold, foldCase, foldCollapsed } from "../common/text.js";
import { drawnTextIn, placeOf, textIn, type Area } from "../find/area.js";
import { secretHider, type View } from "../visit/view.js";
import { controlType, isButton } from "../form/controls.js";
import { DEFAULT_CAPTIONS } from "../page/accessible-name.js";
import { BUTTON } from "../find/clickables.js";
import { FIELD } from "../find/fields.js";
import { hiddenBy, holderOfHiddenText } from "../find/hidden.js";
import { wholeTextsIn } from "../find/near.js";
import { listNotices } from "../find/notices.js";
import { isAvailable } from "../find/search.js";
import { assertNoErrorPage } from "./absence.js";
import { amongParts, amongWholes, isAsExpected, type Finding } from "./finding.js";
import { around, assertNotEmpty, caseFolder, mismatch } from "./verdict.js";

/** Enough for any page that a person reads, and few enough to search in a moment. */
const WORDS_SEARCHED = 20_000;

export function checkTexts(area: Area, expected: boolean, texts: string[]): void {
  assertNotEmpty(texts.join(""), "text");
  const inCase = caseFolder(area.view.config);
  const captions = !expected && area.view.config.strictSteps ? captionsIn(area) : [];
  const shown = inCase([foldCollapsed(textIn(area)), ...captions].join("\n"));
  const isDrawn = (text: string): boolean =>
    foldCase(shown).includes(foldCase(text)) && fold(drawnTextIn(area)).includes(text);
  const failures = texts.flatMap((text) => {
    assertNotEmpty(fold(text), "text");
    const isFound = shown.includes(inCase(fold(text))) || isDrawn(fold(text));
    if (isAsExpected(area.view, expected, amongTexts(area, text, isFound))) return [];
    return [expected ? whyUnseen(area, text) : unwanted(area, quote(text), text)];
  });
  const [first] = failures;
  if (!first) return;
  if (failures.length === 1) throw first;
  const summary = `${failures.length} of the texts are ${expected ? "not " : ""}shown${placeOf(area)}.`;
  throw new HtmlDriverError(first.reason, summary, {
    Problems: { lines: failures.map((failure) => failure.summary) },
    Messages: first.details.Messages,
  });
}

/** Near is an element's whole text in another letter case. A word of a sentence is seldom the same thing. */
export function amongTexts(area: Area, text: string, isFound: boolean): Finding {
  const sought = foldCase(fold(text));
  const near = (): string[] => [
    ...wholeTextsIn(area, (each) => (foldCase(each).includes(sought) ? sought : undefined)),
    ...captionsIn(area).filter((caption) => foldCase(caption) === sought),
  ];
  return { sought: text, isFound, near };
}

/** What `input` buttons say is no part of the page's text, but a person sees it. */
function captionsIn(area: Area): string[] {
  const buttons = area.page.all("input").filter((input) => isButton(input) && isAvailable(area, BUTTON, input));
  return buttons.map((input) => fold(input.attribs.value ?? DEFAULT_CAPTIONS[controlType(input)] ?? ""));
}

export function checkTitle(view: View, expected: boolean, title: string): void {
  const { page } = view;
  if (!expected) assertNoErrorPage(view);
  const comparable = comparing(view.config);
  if (isAsExpected(view, expected, amongWholes(title, [page.title], comparable(page.title) === comparable(title))))
    return;
  throw mismatch("The page title", expected, `be ${quote(title)}`, expected && `it is ${quote(page.title)}`);
}

export function checkTitlePart(view: View, expected: boolean, text: string): void {
  const { title } = view.page;
  assertNotEmpty(text, "text");
  if (!expected) assertNoErrorPage(view);
  const comparable = comparing(view.config);
  if (isAsExpected(view, expected, amongParts(text, [title], comparable(title).includes(comparable(text))))) return;
  throw mismatch("The page title", expected, `contain ${quote(text)}`, `it is ${quote(title)}`);
}

/** Excerpts are cut from this, so that no cut can go through a secret. */
function shareableText(area: Area): string {
  return secretHider(area.view)(fold(textIn(area)));
}

export function unwanted(area: Area, sought: string, found: string): HtmlDriverError {
  const shown = shareableText(area);
  const at = shown.toLowerCase().indexOf(fold(found).toLowerCase());
  const details = { Text: at < 0 ? undefined : quote(around(shown, at, found.length)) };
  return mismatch(`The text ${sought}`, false, `be shown${placeOf(area)}`, "it is", details);
}

function whyUnseen(area: Area, text: string): HtmlDriverError {
  const sought = fold(text);
  const shown = shareableText(area);
  const details = { ...listNotices(area), Text: quote(shown) };
  const subject = `The text ${quote(text)}`;
  const at = shown.toLowerCase().indexOf(sought.toLowerCase());
  if (at >= 0) {
    const summary = `${subject} is${placeOf(area)} only in another letter case: ${quote(shown.slice(at, at + sought.length))}.`;
    return new HtmlDriverError("letter-case", summary, details);
  }
  if (foldCase(shown).includes(foldCase(sought))) {
    return new HtmlDriverError("letter-case", `${subject} is${placeOf(area)} only in another letter case.`, details);
  }
  const holder = holderOfHiddenText(area, text);
  if (holder) {
    return new HtmlDriverError("hidden", `${subject} is${placeOf(area)}, but hidden.`, {
      ...hiddenBy(area, holder),
      ...details,
    });
  }
  return new HtmlDriverError(
    "missing",
    `No text ${quote(text)}${placeOf(area)}.${hintFor(area, sought, shown)}`,
    details,
  );
}

function hintFor(area: Area, sought: string, shown: string): string {
  const { page } = area;
  if (area.where && fold(page.text()).includes(sought)) return " It is elsewhere on the page.";
  const controls = page.forms.controls.filter((control) => isAvailable(area, FIELD, control));
  if (controls.some((control) => fold(`${page.forms.value(control)} ${textContent(control)}`).includes(sought))) {
    return " It is in a field or on a button, which does not count as text.";
  }
  if (
    !page.content.isEncodingDeclared &&
    fold(page.response.body.toString()).includes(sought) &&
    /[^\0-\x7f]/.test(sought)
  ) {
    return ` The page is in UTF-8 but does not say so, and a browser reads it as ${page.encoding}.`;
  }
  const words = shown.split(" ", WORDS_SEARCHED);
  const length = sought.split(" ").length;
  const match = nearest(sought, new Set(words.map((_, start) => words.slice(start, start + length).join(" "))));
  return match ? ` The nearest is ${quote(match)}.` : "";
}
