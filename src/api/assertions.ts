import type { Element } from "domhandler";
import { wholePage, type Area } from "../find/area.js";
import { assertCanShowAbsence, assertIsFullyStyled } from "../check/absence.js";
import { checkAddress, checkAddressPattern, checkParameter, checkRedirect } from "../check/address.js";
import { checkCookie } from "../check/cookies.js";
import { asDatabaseRows, checkDatabaseCount, checkDatabaseRows, type DatabaseRows } from "../check/database.js";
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
import type { Driver, Subject, Unfinished } from "../drivers/driver.js";
import type { Call } from "../run/scenario.js";
import { inPlace, type DriverSlot } from "../session/slot.js";
import { BUTTON, LINK } from "../find/clickables.js";
import { FIELD, oneField } from "../find/fields.js";
import type { Kind } from "../find/search.js";
import type { View } from "../visit/view.js";

type Check<On, A extends unknown[]> = (on: On, expected: boolean, ...args: A) => unknown;

/** The checks on a page and its response. Each throws an `HtmlDriverError` if it does not hold. */
export class Assertions {
  /** @internal */
  readonly slot: DriverSlot;
  /** Found anew on each use, so that a scope outlives its page. @internal */
  protected readonly locate: () => Area;
  /** Set for a part of the page. @internal */
  protected readonly locatePart: (() => Area) | undefined;
  readonly #expected: boolean;

  /** @internal */
  constructor(slot: DriverSlot, locatePart?: () => Area, expected = true) {
    this.slot = slot;
    this.locatePart = locatePart;
    this.locate = locatePart ?? ((): Area => wholePage(slot.driver));
    this.#expected = expected;
  }

  /**
   * Checks that the text is visible. Given a list, all its texts must be visible, and under `not` none.
   * @example session.assertText("Welcome back");
   */
  assertText(text: string | RegExp | string[]): void {
    if (text instanceof RegExp) return this.#about({ kind: "text" }, this.#call("text", text), checkPattern, text);
    const texts = [text].flat();
    this.#about({ kind: "text", texts }, { ...this.#call("text", text), seeksText: true }, checkTexts, texts);
  }

  /** Checks that the visible text matches a regular expression. */
  assertTextMatching(pattern: string | RegExp): void {
    this.#about({ kind: "text" }, this.#call("text matching", pattern), checkPattern, pattern);
  }

  /** Checks that the texts are visible in this order. A text that is absent fails, also under `not`. */
  assertOrder(texts: string[]): void {
    this.#about({ kind: "other" }, { ...this.#call("order", texts), seeksText: true }, checkOrder, texts);
  }

  /** Checks that the text is visible exactly so many times. */
  assertTextCount(text: string, times: number): void {
    const check = this.#inArea((area) => checkTimes(area, this.#expected, text, times), !this.#expected || times === 0);
    this.slot.start({ ...this.#call("text count", text), seeksText: true }, check);
  }

  /** Checks the page's whole title. */
  assertTitle(title: string): void {
    this.#onResponse("title", checkTitle, title);
  }

  /** Checks that the page's title contains the text. */
  assertTitleContains(text: string): void {
    this.#onResponse("title contains", checkTitlePart, text);
  }

  /** Checks that a heading with this name is visible. */
  assertHeading(name: string): void {
    this.#shows("heading", HEADING, name);
  }

  /** Checks that an image is visible, by its alternative text or its file's name. */
  assertImage(name: string): void {
    this.#shows("image", IMAGE, name);
  }

  /** Checks names and their whole values, in description lists or in rows with a heading at the side. */
  assertDetails(details: Record<string, string> | string[][]): void {
    this.#onPage("details", checkDetails, details);
  }

  /** Checks that a visible element matches the CSS selector, or that exactly `count` do. */
  assertSelector(selector: string, count?: number): void {
    const check = (area: Area): unknown => checkElements(area, this.#expected, selector, count);
    this.slot.start(this.#call("selector", selector), this.#inArea(check, !this.#expected || count === 0));
  }

  /** Checks that the element has the attribute, and its value if you give one. */
  assertAttribute(selector: string, name: string, value?: string): void {
    this.#onPage("attribute", checkAttribute, selector, name, value);
  }

  /** Checks that the element's inner HTML contains `html`. */
  assertHtml(selector: string, html: string): void {
    this.#onPage("html", checkElementHtml, selector, html);
  }

  /** Checks that a link with this name is visible, and where it leads if you give an address. */
  assertLink(name: string, address?: string): void {
    if (address === undefined) this.#shows("link", LINK, name);
    else this.#onPage("link", checkLinkTo, name, address);
  }

  /** Checks that a button with this name is visible. */
  assertButton(name: string): void {
    this.#shows("button", BUTTON, name);
  }

  /** Checks that a field with this name is visible. */
  assertField(name: string): void {
    this.#shows("field", FIELD, name);
  }

  /** Checks the field's whole current value. */
  assertValue(field: string, value: string): void {
    this.#onPage("value", checkValue, field, value);
  }

  /** Checks that the checkbox or radio button is checked. */
  assertChecked(field: string): void {
    this.#onPage("checked", checkChecked, field);
  }

  /** Checks that the option is selected in the field. */
  assertSelected(option: string, field: string): void {
    this.#about({ kind: "choice" }, this.#call("selected", option), checkSelected, option, field);
  }

  /** Checks that the field is disabled. */
  assertDisabled(field: string): void {
    this.#onPage("disabled", checkDisabled, field);
  }

  /** Checks that a browser would refuse the field's value, as it does an empty `required` field. */
  assertInvalid(field: string): void {
    this.#onPage("invalid", checkInvalid, field);
  }

  /** Checks that the field has the focus. Needs a real browser. */
  assertFocused(field: string): void {
    this.slot.takeWindow();
    this.slot.start(undefined, (driver) => void driver.browser);
    this.#onPage("focused", checkFocused, field);
  }

  /** Checks that the button is disabled. */
  assertButtonDisabled(button: string): void {
    this.#onPage("button disabled", checkButtonDisabled, button);
  }

  /** Checks that the page shows an error for the field. If you give `text`, the error must contain it. */
  assertFieldError(field: string, text?: string): void {
    this.#about({ kind: "field-error" }, this.#call("field error", field), checkError, field, text);
  }

  /** Checks that a person could choose this option. A list must be all of the field's options, in order. */
  assertOffers(field: string, options: string | string[]): void {
    let opened: string[] | undefined;
    const find = (): Element => oneField(this.locate(), field)[0]!;
    // A widget is searched for each text, unless the step is about its whole list.
    const sought = this.#expected && Array.isArray(options) ? [] : [options].flat();
    this.slot.start(undefined, (driver) => driver.readOptions?.(find, sought, (labels) => (opened = labels)));
    this.#onPage("offers", (area, expected, name) => checkOffers(area, expected, name, options, opened), field);
  }

  /** Checks that the table has just these rows, in this order. The first row names the columns to compare. */
  assertTable(table: string, rows: string[][]): void {
    this.#onPage("table", checkTable, table, rows);
  }

  /** Checks that the table has these rows among others, and under `not` none. The first row names the columns. */
  assertRows(table: string, rows: string[][]): void {
    this.#onPage("rows", checkRows, table, rows);
  }

  /** Checks the current path. A query, a fragment or an origin is compared only if you give one. */
  assertPath(address: string): void {
    this.#onResponse("path", checkAddress, address);
  }

  /** Checks that the current path, with or without its query, matches a regular expression. */
  assertPathMatching(pattern: string | RegExp): void {
    this.#onResponse("path matching", checkAddressPattern, pattern);
  }

  /** Checks that the current URL's query has the parameter, and its value if you give one. */
  assertParameter(name: string, value?: string): void {
    this.#onResponse("parameter", checkParameter, name, value);
  }

  /** Checks that the last navigation was redirected to the address, whether or not the redirect was followed. */
  assertRedirect(address: string): void {
    this.#onResponse("redirect", checkRedirect, address);
  }

  /** Checks the HTTP status of the last response. */
  assertStatus(status: number): void {
    this.#onResponse("status", checkStatus, status);
  }

  /** Checks that a header of the last response contains the text. */
  assertHeader(name: string, text: string): void {
    this.#onResponse("header", checkResponseHeader, name, text);
  }

  /** Checks that the raw body of the last response contains the text. */
  assertBody(text: string): void {
    this.#onResponse("body", checkBody, text);
  }

  /** Checks that the last response is JSON that equals this value. A string is read as JSON text. */
  assertJson(json: unknown): void {
    this.#onResponse("json", checkJson, json);
  }

  /** Checks one value in the last response's JSON, at a path such as "items.0.name". */
  assertJsonAt(path: string, value: string): void {
    this.#onResponse("json at", checkJsonAt, path, value);
  }

  /** Checks that the downloaded CSV file has just these rows, in this order. The first row names the columns. */
  assertCsv(rows: string[][]): void {
    this.#onResponse("csv", checkCsv, rows);
  }

  /** Checks that the downloaded CSV file has these rows among others. The first row names the columns. */
  assertCsvRows(rows: string[][]): void {
    this.#onResponse("csv rows", checkCsvRows, rows);
  }

  /** Waits for an email to this address, or for exactly `count`. Under `not`, it waits to see that none comes. */
  assertEmail(to: string, { subject, count }: { subject?: string; count?: number } = {}): Promise<void> {
    const query = { to, subject };
    return this.slot.run(this.#call("email", to), (driver) => checkEmails(driver, this.#expected, query, count));
  }

  /** Checks that a table in `freshData` has these rows among others, and under `not` none of them. */
  assertDatabaseRows(table: string, rows: DatabaseRows): Promise<void> {
    return this.slot.runApart(this.#call("database rows", table), async (state) =>
      checkDatabaseRows(this.slot.driver, await state.freshData(), this.#expected, table, asDatabaseRows(rows)),
    );
  }

  /** Checks that a table in `freshData` has exactly so many rows. */
  assertDatabaseCount(table: string, count: number): Promise<void> {
    return this.slot.runApart(this.#call("database count", table), async (state) =>
      checkDatabaseCount(await state.freshData(), this.#expected, table, count),
    );
  }

  /** Checks who sent the opened email, by address, by name or as "Name <address>". */
  assertSender(sender: string): void {
    this.slot.start(this.#call("sender", sender), (driver) => checkSender(driver, this.#expected, sender));
  }

  /** Checks that the opened email has an attachment with this file name. */
  assertAttachment(filename: string): void {
    this.slot.start(this.#call("attachment", filename), (driver) => checkAttachment(driver, this.#expected, filename));
  }

  /** Checks that the last action downloaded a file with this name. */
  assertDownload(filename: string): void {
    const check: Check<View, [string]> = (view, expected) => {
      const file = checkDownload(view, expected, filename);
      if (file) this.slot.driver.showDownload?.(file);
    };
    this.#onResponse("download", check, filename);
  }

  /** Checks that the session has the cookie, and its value if you give one. */
  assertCookie(name: string, value?: string): void {
    this.#onResponse("cookie", checkCookie, name, value);
  }

  /** Checks that a dialog of the last action had these words. Needs a real browser. `hypermedia` will do too. */
  assertAsked(text: string): void {
    this.slot.takeWindow();
    const check: Check<View, [string]> = (view, expected) =>
      checkDialog(view, expected, this.slot.driver.dialogs.recent, text);
    this.#onResponse("asked", check, text);
  }

  #call(what: string, name: unknown): Call {
    return inPlace(`${this.#expected ? "Check" : "Check that there is no"} ${what}`, name);
  }

  #shows(what: string, kind: Kind, name: string): void {
    this.#about({ kind: "other" }, this.#call(what, name), checkShown, kind, name);
  }

  #onPage<A extends unknown[]>(what: string, check: Check<Area, A>, ...args: A): void {
    this.#about({ kind: "other" }, this.#call(what, args[0]), check, ...args);
  }

  #about<A extends unknown[]>(subject: Subject, call: Call, check: Check<Area, A>, ...args: A): void {
    const test = (area: Area): unknown => check(area, this.#expected, ...args);
    this.slot.start(call, this.#inArea(test, !this.#expected, subject));
  }

  #onResponse<A extends unknown[]>(what: string, check: Check<View, A>, ...args: A): void {
    const claim = this.#expected ? "presence" : "absence";
    const call = this.#call(what, args[0]);
    const test = (driver: Driver): void => {
      if (driver.config.strictSteps === 2) this.locatePart?.();
      check(driver, this.#expected, ...args);
    };
    this.slot.start(call, (driver) => driver.check(claim, () => test(driver)));
  }

  #inArea(check: (area: Area) => unknown, claimsAbsence: boolean, subject?: Subject): (driver: Driver) => Unfinished {
    const test = (): void => {
      const area = this.locate();
      assertIsFullyStyled(area);
      check(area);
      if (claimsAbsence) assertCanShowAbsence(area);
    };
    return (driver) => driver.check(claimsAbsence ? "absence" : "presence", test, subject ?? { kind: "other" });
  }
}
