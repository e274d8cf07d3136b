import type { AxiosInstance } from "axios";
import type { CheerioAPI } from "cheerio/slim";
import type { CookieJar } from "tough-cookie";
import { setCookie, useBasicAuthentication } from "../act/credentials.js";
import { openAttachment, openEmail } from "../act/emails.js";
import type { FieldValues } from "../act/fill/values.js";
import { directRequest, jsonRequest } from "../act/send.js";
import { resizeWindow } from "../act/resize.js";
import { noteStatusChecked } from "../check/absence.js";
import { asDatabaseRows, type DatabaseRows } from "../check/database.js";
import { readableHeaders } from "../check/response.js";
import type { DialogAnswer } from "../visit/dialogs.js";
import type { Call } from "../run/scenario.js";
import { call, DriverSlot } from "../session/slot.js";
import { pageCalled, resolveAddress } from "../find/addresses.js";
import { cookieValue } from "../find/cookies.js";
import { linkInEmail } from "../find/email-link.js";
import { findWindow } from "../find/windows.js";
import { readSettings } from "../settings/read-settings.js";
import type { Settings } from "../settings/settings.js";
import { axiosFor } from "./http.js";
import { Scope } from "./scope.js";

/**
 * One visitor to the app, with cookies, a current page and a history.
 * @example await using session = new Session({ baseUrl: "http://localhost:3000" });
 */
export class Session extends Scope {
  #http: AxiosInstance | undefined;

  /** Makes a visitor who has not been to any page. It fails at once if a setting is wrong. */
  constructor(settings: Settings = {}) {
    super(new DriverSlot(readSettings(settings)));
  }

  /** The session's cookies, in a jar of tough-cookie. */
  get cookieJar(): CookieJar {
    return this.slot.read(({ client }) => client.cookieJar);
  }

  /**
   * An axios instance for your own requests. It has the session's cookies and settings, and leaves the page alone.
   * @example await session.http.post("/test/books", { title: "Dune" });
   */
  get http(): AxiosInstance {
    return (this.#http ??= axiosFor(this.slot));
  }

  /** The current page in cheerio, for reading. It does not hold what was typed into fields. */
  get $(): CheerioAPI {
    return this.slot.read(({ page }) => page.$);
  }

  /** The URL of the current page. */
  get url(): URL {
    return this.slot.read(({ page }) => new URL(page.url));
  }

  /** The path of the current page, without its query. */
  get path(): string {
    return this.url.pathname;
  }

  /** The title of the current page. */
  get title(): string {
    return this.slot.read(({ page }) => page.title);
  }

  /** The markup of the current page, as it was served or as scripts have changed it. */
  get html(): string {
    return this.slot.read(({ page }) => page.html);
  }

  /** The bytes of the last response. */
  get body(): Buffer {
    return this.slot.read(({ outcome }) => outcome.response.body);
  }

  /** The HTTP status of the last response. */
  get status(): number {
    const { response } = this.slot.read(({ outcome }) => outcome);
    noteStatusChecked(response);
    return response.status;
  }

  /** Whether redirects are followed. Set it to `false` to stop at each one. @default true */
  get followsRedirects(): boolean {
    return this.slot.state.followsRedirects;
  }

  set followsRedirects(follow: boolean) {
    this.slot.start(undefined, ({ state }) => void (state.followsRedirects = follow));
  }

  /**
   * Opens a path under the base URL, a full URL, or a name from `pages`. A 404 or a 500 is a page like any other.
   * @example await session.visit("/sign-in");
   */
  visit(address: string): Promise<void> {
    return this.slot.run(call("Visit", address), (driver) => driver.visit(resolveAddress(driver, address)));
  }

  /** Sends a request of any method and shows its answer. The fields are form-encoded, in the query for a GET. */
  send(method: string, address: string, fields: FieldValues = {}): Promise<void> {
    const traced = call("Send", method, address);
    return this.slot.run(traced, (driver) => driver.send(() => directRequest(driver, method, address, fields)));
  }

  /** Sends JSON text, or a value as JSON, and shows the answer. The page's CSRF token goes as a header. */
  sendJson(method: string, address: string, json: unknown): Promise<void> {
    const traced = call("Send json", method, address);
    return this.slot.run(traced, (driver) => driver.send(() => jsonRequest(driver, method, address, json)));
  }

  /** The address of a page in the setting `pages`, named with or without "the" and "page". */
  pageCalled(name: string): string {
    return this.slot.now(({ config }) => pageCalled(config, name));
  }

  /** Waits for an email to this address, and makes the newest one the current page. */
  openEmail(to: string, { subject }: { subject?: string } = {}): Promise<void> {
    return this.slot.run(call("Open email", to), (driver) => openEmail(driver, { to, subject }));
  }

  /** Follows the opened email's one link to the app. */
  followEmailLink(): Promise<void> {
    return this.slot.run(call("Follow email link"), (driver) =>
      driver.send(() => ({ request: { method: "GET", url: linkInEmail(driver) } })),
    );
  }

  /** Opens an attachment of the opened email, as if it had been downloaded. */
  openAttachment(filename: string): Promise<void> {
    return this.slot.run(call("Open attachment", filename), (driver) => openAttachment(driver, filename));
  }

  /**
   * Adds rows to a table in `freshData`: all of them, or none if the database refuses one.
   * @example await session.insertRows("books", [["title", "year"], ["Dune", 1965]]);
   */
  insertRows(table: string, rows: DatabaseRows): Promise<void> {
    return this.slot.runApart(call("Insert rows", table), async (state) =>
      (await state.freshData()).insert(table, asDatabaseRows(rows)),
    );
  }

  /**
   * Runs a program with the server's variables, and so on this worker's data. It resolves to the standard output.
   *
   * No shell is used. It fails with the output if the program fails, or takes longer than the server may take to start.
   * @example await session.exec("bin/rails", ["runner", "Report.build_all"]);
   */
  exec(file: string, args: string[] = []): Promise<string> {
    return this.slot.runApart(call("Run", file), async (state) => {
      const [{ execute }, { server, timeout }] = [await import("../run/exec.js"), state.config];
      return execute(file, args, await state.serverVariables(), server?.timeout ?? timeout);
    });
  }

  /** Loads the current page again. */
  reload(): Promise<void> {
    return this.slot.run(call("Reload"), (driver) => driver.traverse(0));
  }

  /** Goes back one page in the history. */
  back(): Promise<void> {
    return this.slot.run(call("Back"), (driver) => driver.traverse(-1));
  }

  /** Goes forward one page in the history. */
  forward(): Promise<void> {
    return this.slot.run(call("Forward"), (driver) => driver.traverse(1));
  }

  /** Follows one redirect that was not followed, or a refresh that has a delay. */
  followRedirect(): Promise<void> {
    return this.slot.run(call("Follow redirect"), (driver) => driver.followRedirect());
  }

  /** A header of the last response, or of the email that is the current page. */
  header(name: string): string | undefined {
    return this.slot.read((driver) => readableHeaders(driver).get(name.toLowerCase()) || undefined);
  }

  /** Sends this header from now on, only to the app's origin and its `ownHosts`. */
  setHeader(name: string, value: string): void {
    this.slot.start(call("Set header", name), ({ client }) => client.setHeader(name, value));
  }

  /** Sends this user and password from now on, only to the app's origin and its `ownHosts`. */
  useBasicAuthentication(user: string, password: string): void {
    this.slot.start(call("Use basic authentication", user), (driver) => useBasicAuthentication(driver, user, password));
  }

  /** The value of one of the app's cookies, or `undefined` if it is not set. */
  cookie(name: string): string | undefined {
    return this.slot.read((driver) => cookieValue(driver, name));
  }

  /** Sets a cookie for all of the app's paths. The value is sent as you give it. */
  setCookie(name: string, value: string): void {
    this.slot.start(call("Set cookie", name), (driver) => setCookie(driver, name, value));
  }

  /** Removes all of the session's cookies. */
  clearCookies(): void {
    this.slot.start(call("Clear cookies"), ({ client }) => client.cookieJar.removeAllCookiesSync());
  }

  /** Moves the session into a real browser, with its cookies, headers, page and what was typed. */
  turnJavaScriptOn(): Promise<void> {
    return this.slot.turnJavaScript(true);
  }

  /** Moves the session out of the real browser, with its cookies, headers, page and what was typed. */
  turnJavaScriptOff(): Promise<void> {
    return this.slot.turnJavaScript(false);
  }

  /** Runs the calls that are queued. In a real browser, it also waits until the page is idle. */
  settle(): Promise<void> {
    return this.slot.run(undefined, (driver) => driver.settle());
  }

  /** Playwright's `Page`, for what no other method does. Needs a real browser.
   * @ts-ignore Its type is `any` unless playwright-core is installed. */
  get browserPage(): import("playwright-core").Page {
    this.slot.takeWindow();
    return this.slot.read(({ browser }) => browser.playwrightPage);
  }

  /** Presses a key such as "Escape" or "Control+a", wherever the focus is. Needs a real browser. */
  pressKey(key: string): Promise<void> {
    return this.slot.run(call("Press key", key), ({ browser }) => browser.pressKey(key));
  }

  /** Cancels the next dialog, which is otherwise accepted. Needs a real browser. `hypermedia` will do too. */
  dismissNextDialog(): void {
    this.#answerDialog(call("Dismiss next dialog"), "dismiss");
  }

  /** Types this text into the next `prompt` dialog. Needs a real browser. `hypermedia` will do too. */
  answerNextDialog(text: string): void {
    this.#answerDialog(call("Answer next dialog"), { text });
  }

  /** Leaves the frame that `switchToFrame` entered. Needs a real browser. */
  switchToMainPage(): Promise<void> {
    return this.slot.run(call("Switch to main page"), ({ browser }) => browser.switchToFrame(undefined));
  }

  /** Sets the window's size in pixels. Without a browser, it counts for the media queries of `styleSheets`. */
  resizeWindow(width: number, height: number): Promise<void> {
    return this.slot.run(call("Resize window", width, height), (driver) => resizeWindow(driver, width, height));
  }

  /** Brings a tab or window to the front, by its title or its address. Needs a real browser. */
  switchToWindow(name: string): Promise<void> {
    return this.slot.run(call("Switch to window", name), (driver) =>
      driver.browser.switchToWindow((windows) => findWindow(driver, windows, name)),
    );
  }

  /** Closes the window in front, and returns to the one that was in front before. Needs a real browser. */
  closeWindow(): Promise<void> {
    return this.slot.run(call("Close window"), ({ browser }) => browser.closeWindow());
  }

  /** Takes a PNG picture of the whole page, with secrets covered. Needs a real browser. */
  screenshot(): Promise<Buffer> {
    return this.slot.run(undefined, ({ browser }) => browser.screenshot());
  }

  /** Runs what is queued, closes the session's connections, and stops a `server` that no other session uses. */
  close(): Promise<void> {
    return this.slot.close();
  }

  /** Closes the session at the end of the block in which it was declared with `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #answerDialog(traced: Call, answer: DialogAnswer): void {
    this.slot.takeWindow();
    this.slot.start(traced, ({ dialogs }) => dialogs.addAnswer(answer));
  }
}
