import type { Element } from "domhandler";
import { wholePage, type Area } from "../find/area.js";
import { assertCanShowAbsence, assertIsFullyStyled } from "../check/absence.js";
import { checkAddress, checkAddressPattern, checkParameter, checkRedirect } from "../check/address.js";
import { checkCookie } from "../check/cookies.js";
import { checkDetails } from "../check/details.js";
import { checkAttachment, checkEmails, checkSender } from "../check/emails.js";
import { checkOffers } from "../check/offers.js";
import { checkOrder, checkTimes } from "../check/order.js";
import { HEADING, IMAGE } from "../find/content.js";
import { checkDialog } from "../check/dialogs.js";
import { checkAttribute, checkElementHtml, checkElements, checkLinkTo, checkShown } from "../check/elements.js";
import {
  checkButtonDisabled,
  checkChecked,
  checkDisabled,
  checkError,
  checkFocused,
  checkInvalid,
  checkSelected,
} from "../check/fields.js";
import { checkValue } from "../check/values.js";
import { checkJson, checkJsonAt } from "../check/json.js";
import { checkBody, checkDownload, checkResponseHeader, checkStatus } from "../check/response.js";
import { checkCsv, checkCsvRows, checkRows, checkTable } from "../check/tables.js";
import { checkPattern } from "../check/text-pattern.js";
import { checkTexts, checkTitle, checkTitlePart } from "../check/text.js";
import type { Subject } from "../drivers/driver.js";
import type { DriverSlot } from "../session/slot.js";
import { BUTTON, LINK } from "../find/clickables.js";
import { FIELD, oneField } from "../find/fields.js";
import type { View } from "../visit/view.js";

/** The checks on a page and its response. Each throws an `HtmlDriverError` where it does not hold. */
export class Assertions {
  /** @internal */
  readonly slot: DriverSlot;
  /** Found anew on each use, so that a scope outlives its page. @internal */
  protected readonly locate: () => Area;
  readonly #expected: boolean;

  /** @internal */
  constructor(slot: DriverSlot, locate = (): Area => wholePage(slot.driver), expected = true) {
    this.slot = slot;
    this.locate = locate;
    this.#expected = expected;
  }

  /** The text is visible. Given several, all are; under `not`, none is. */
  assertText(text: string | RegExp | string[]): void {
    if (text instanceof RegExp) this.assertTextMatching(text);
    else this.#about({ kind: "text", texts: [text].flat() }, checkTexts, [text].flat());
  }

  assertTextMatching(pattern: string | RegExp): void {
    this.#about({ kind: "text" }, checkPattern, pattern);
  }

  assertTitle(title: string): void {
    this.#onResponse(checkTitle, title);
  }

  assertTitleContains(text: string): void {
    this.#onResponse(checkTitlePart, text);
  }

  /** The texts are visible, in this order. One that is absent fails, also under `not`. */
  assertOrder(texts: string[]): void {
    this.#onPage(checkOrder, texts);
  }

  /** The text is visible exactly so many times. */
  assertTextCount(text: string, times: number): void {
    this.#inArea((area) => checkTimes(area, this.#expected, text, times), !this.#expected || times === 0);
  }

  assertHeading(name: string): void {
    this.#onPage(checkShown, HEADING, name);
  }

  assertImage(name: string): void {
    this.#onPage(checkShown, IMAGE, name);
  }

  /** Names with their whole values, from description lists or rows with a heading at the side. Under `not`, none. */
  assertDetails(details: Record<string, string> | string[][]): void {
    this.#onPage(checkDetails, details);
  }

  /** A visible element matches the selector, or exactly `count` do. */
  assertSelector(selector: string, count?: number): void {
    this.#inArea((area) => checkElements(area, this.#expected, selector, count), !this.#expected || count === 0);
  }

  assertAttribute(selector: string, name: string, value?: string): void {
    this.#onPage(checkAttribute, selector, name, value);
  }

  /** The element's inner HTML contains this. */
  assertHtml(selector: string, html: string): void {
    this.#onPage(checkElementHtml, selector, html);
  }

  assertLink(name: string, address?: string): void {
    if (address === undefined) this.#onPage(checkShown, LINK, name);
    else this.#onPage(checkLinkTo, name, address);
  }

  assertButton(name: string): void {
    this.#onPage(checkShown, BUTTON, name);
  }

  assertField(name: string): void {
    this.#onPage(checkShown, FIELD, name);
  }

  /** This is the field's whole value. */
  assertValue(field: string, value: string): void {
    this.#onPage(checkValue, field, value);
  }

  assertChecked(field: string): void {
    this.#onPage(checkChecked, field);
  }

  assertSelected(option: string, field: string): void {
    this.#about({ kind: "choice" }, checkSelected, option, field);
  }

  assertDisabled(field: string): void {
    this.#onPage(checkDisabled, field);
  }

  assertInvalid(field: string): void {
    this.#onPage(checkInvalid, field);
  }

  /** In a real browser only. */
  assertFocused(field: string): void {
    this.slot.takeWindow();
    this.slot.start((driver) => void driver.browser);
    this.#onPage(checkFocused, field);
  }

  assertButtonDisabled(button: string): void {
    this.#onPage(checkButtonDisabled, button);
  }

  /** The field is marked as invalid or has an error message. With `text`, a message must contain that. */
  assertFieldError(field: string, text?: string): void {
    this.#about({ kind: "field-error" }, checkError, field, text);
  }

  /** A person could choose this, or just these in this order. Under `not`, none of them. */
  assertOffers(field: string, options: string | string[]): void {
    let opened: string[] | undefined;
    const find = (): Element => oneField(this.locate(), field)[0]!;
    // A widget is searched for each text, unless the step is about its whole list.
    const sought = this.#expected && Array.isArray(options) ? [] : [options].flat();
    this.slot.start((driver) => driver.readOptions?.(find, sought, (labels) => (opened = labels)));
    this.#onPage((area, expected) => checkOffers(area, expected, field, options, opened));
  }

  /** The table has just these rows, in this order. The first names the columns to compare. */
  assertTable(table: string, rows: string[][]): void {
    this.#onPage(checkTable, table, rows);
  }

  /** The table has these rows, in any order; under `not`, none of them. The first names the columns. */
  assertRows(table: string, rows: string[][]): void {
    this.#onPage(checkRows, table, rows);
  }

  /** Compares the path, and the query, fragment or origin where given. */
  assertPath(address: string): void {
    this.#onResponse(checkAddress, address);
  }

  assertPathMatching(pattern: string | RegExp): void {
    this.#onResponse(checkAddressPattern, pattern);
  }

  assertParameter(name: string, value?: string): void {
    this.#onResponse(checkParameter, name, value);
  }

  /** Whether or not the redirect was followed. */
  assertRedirect(address: string): void {
    this.#onResponse(checkRedirect, address);
  }

  assertStatus(status: number): void {
    this.#onResponse(checkStatus, status);
  }

  /** The response header contains the text. */
  assertHeader(name: string, text: string): void {
    this.#onResponse(checkResponseHeader, name, text);
  }

  /** The raw body contains the text. */
  assertBody(text: string): void {
    this.#onResponse(checkBody, text);
  }

  /** The body equals this value. A string is read as JSON text. */
  assertJson(json: unknown): void {
    this.#onResponse(checkJson, json);
  }

  /** `path` is such as "items.0.name". What is no text there is compared with `value` as JSON. */
  assertJsonAt(path: string, value: string): void {
    this.#onResponse(checkJsonAt, path, value);
  }

  /** As `assertTable`, for a CSV file. */
  assertCsv(rows: string[][]): void {
    this.#onResponse(checkCsv, rows);
  }

  assertCsvRows(rows: string[][]): void {
    this.#onResponse(checkCsvRows, rows);
  }

  /** Waits for an email, or for exactly `count`. Under `not`, pauses for long enough that one could have come. */
  assertEmail(to: string, { subject, count }: { subject?: string; count?: number } = {}): Promise<void> {
    return this.slot.run((driver) => checkEmails(driver, this.#expected, { to, subject }, count));
  }

  /** Of the email last opened, as is `assertAttachment`. */
  assertSender(sender: string): void {
    this.slot.start((driver) => driver.inTurn(() => checkSender(driver, this.#expected, sender)));
  }

  assertAttachment(filename: string): void {
    this.slot.start((driver) => driver.inTurn(() => checkAttachment(driver, this.#expected, filename)));
  }

  assertDownload(filename: string): void {
    this.#onResponse((view, expected) => {
      const file = checkDownload(view, expected, filename);
      if (file) this.slot.driver.showDownload?.(file);
    });
  }

  assertCookie(name: string, value?: string): void {
    this.#onResponse(checkCookie, name, value);
  }

  /** A dialog of the last action had these words. In a real browser, or with `hypermedia`. */
  assertAsked(text: string): void {
    this.slot.takeWindow();
    this.#onResponse(({ config }, expected) => checkDialog(config, expected, this.slot.driver.dialogs.recent, text));
  }

  #onPage<A extends unknown[]>(check: (area: Area, expected: boolean, ...args: A) => unknown, ...args: A): void {
    this.#about({ kind: "other" }, check, ...args);
  }

  #about<A extends unknown[]>(
    subject: Subject,
    check: (area: Area, expected: boolean, ...args: A) => unknown,
    ...args: A
  ): void {
    this.#inArea((area) => check(area, this.#expected, ...args), !this.#expected, subject);
  }

  #onResponse<A extends unknown[]>(check: (view: View, expected: boolean, ...args: A) => void, ...args: A): void {
    const claim = this.#expected ? "presence" : "absence";
    this.slot.start((driver) => driver.check(claim, () => check(driver, this.#expected, ...args)));
  }

  #inArea(check: (area: Area) => unknown, claimsAbsence: boolean, subject: Subject = { kind: "other" }): void {
    const test = (): void => {
      const area = this.locate();
      assertIsFullyStyled(area);
      check(area);
      if (claimsAbsence) assertCanShowAbsence(area);
    };
    this.slot.start((driver) => driver.check(claimsAbsence ? "absence" : "presence", test, subject));
  }
}
