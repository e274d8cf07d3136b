import type { AxiosInstance } from "axios";
import type { CheerioAPI } from "cheerio/slim";
import type { CookieJar } from "tough-cookie";
import { setCookie, useBasicAuthentication } from "../act/credentials.js";
import { openAttachment, openEmail } from "../act/emails.js";
import type { FieldValues } from "../act/fill/values.js";
import { directRequest, jsonRequest } from "../act/send.js";
import { resizeWindow } from "../act/resize.js";
import { noteStatusChecked } from "../check/absence.js";
import { readableHeaders } from "../check/response.js";
import type { DialogAnswer } from "../visit/dialogs.js";
import type { Driver } from "../drivers/driver.js";
import { DriverSlot } from "../session/slot.js";
import { pageCalled, resolveAddress } from "../find/addresses.js";
import { cookieValue } from "../find/cookies.js";
import { linkInEmail } from "../find/email-link.js";
import { findWindow } from "../find/windows.js";
import { readSettings, type Settings } from "../settings/settings.js";
import { currentRun } from "./current-run.js";
import { axiosFor } from "./http.js";
import { Scope } from "./scope.js";

/** One visitor to the app, with cookies, a current page and a history. */
export class Session extends Scope {
  #http: AxiosInstance | undefined;

  constructor(settings: Settings = {}) {
    super(new DriverSlot(readSettings(settings), currentRun));
  }

  get cookieJar(): CookieJar {
    return this.slot.read(({ client }) => client.cookieJar);
  }

  /** axios, for a custom step's own requests. It shares the session's cookies and settings, and leaves the page alone. */
  get http(): AxiosInstance {
    return (this.#http ??= axiosFor(this.slot));
  }

  /** For reading: the page as it was served, or a real browser's last snapshot. What is typed is kept beside it. */
  get $(): CheerioAPI {
    return this.slot.read(({ page }) => page.$);
  }

  get url(): URL {
    return this.slot.read(({ page }) => new URL(page.url));
  }

  get path(): string {
    return this.url.pathname;
  }

  get title(): string {
    return this.slot.read(({ page }) => page.title);
  }

  get html(): string {
    return this.slot.read(({ page }) => page.html);
  }

  get body(): Buffer {
    return this.slot.read(({ outcome }) => outcome.response.body);
  }

  get status(): number {
    const { response } = this.slot.read(({ outcome }) => outcome);
    noteStatusChecked(response);
    return response.status;
  }

  get followsRedirects(): boolean {
    return this.slot.state.followsRedirects;
  }

  set followsRedirects(follow: boolean) {
    this.#inTurn(({ state }) => (state.followsRedirects = follow));
  }

  /** A path under the base URL, a full URL, or a name from `pages`. */
  visit(address: string): Promise<void> {
    return this.slot.run((driver) => driver.visit(resolveAddress(driver, address)));
  }

  /** Any method. The fields are form-encoded: in the query for GET and HEAD, else in the body. */
  send(method: string, address: string, fields: FieldValues = {}): Promise<void> {
    return this.slot.run((driver) => driver.send(() => directRequest(driver, method, address, fields)));
  }

  /** `json` is JSON text, or a value. */
  sendJson(method: string, address: string, json: unknown): Promise<void> {
    return this.slot.run((driver) => driver.send(() => jsonRequest(driver, method, address, json)));
  }

  /** The address, for `visit` and `assertPath`, of a page in `pages`, named with or without "the" and "page". */
  pageCalled(name: string): string {
    return this.slot.now(({ config }) => pageCalled(config, name));
  }

  /** The newest, once there is one. It becomes the current page. */
  openEmail(to: string, { subject }: { subject?: string } = {}): Promise<void> {
    return this.slot.run((driver) => openEmail(driver, { to, subject }));
  }

  /** The opened email's one link to the app. */
  followEmailLink(): Promise<void> {
    return this.slot.run((driver) => driver.send(() => ({ request: { method: "GET", url: linkInEmail(driver) } })));
  }

  /** Of the opened email, as a download. */
  openAttachment(filename: string): Promise<void> {
    return this.slot.run((driver) => openAttachment(driver, filename));
  }

  reload(): Promise<void> {
    return this.slot.run((driver) => driver.traverse(0));
  }

  back(): Promise<void> {
    return this.slot.run((driver) => driver.traverse(-1));
  }

  forward(): Promise<void> {
    return this.slot.run((driver) => driver.traverse(1));
  }

  /** One hop of a redirect that was not followed, or a delayed refresh. */
  followRedirect(): Promise<void> {
    return this.slot.run((driver) => driver.followRedirect());
  }

  /** A header of the last response, or of the email that is the current page. */
  header(name: string): string | undefined {
    return this.slot.read((driver) => readableHeaders(driver).get(name.toLowerCase()) || undefined);
  }

  /** Sent from now on, to the app's own origin only. */
  setHeader(name: string, value: string): void {
    this.#inTurn(({ client }) => client.setHeader(name, value));
  }

  useBasicAuthentication(user: string, password: string): void {
    this.#inTurn((driver) => useBasicAuthentication(driver, user, password));
  }

  cookie(name: string): string | undefined {
    return this.slot.read((driver) => cookieValue(driver, name));
  }

  /** For all of the app's paths. The value is sent as given. */
  setCookie(name: string, value: string): void {
    this.#inTurn((driver) => setCookie(driver, name, value));
  }

  clearCookies(): void {
    this.#inTurn(({ client }) => client.cookieJar.removeAllCookiesSync());
  }

  /** Moves the session into a real browser, with its cookies, headers, page and what was typed. */
  turnJavaScriptOn(): Promise<void> {
    return this.slot.turnJavaScript(true);
  }

  turnJavaScriptOff(): Promise<void> {
    return this.slot.turnJavaScript(false);
  }

  /** Does what is queued, and in a real browser waits for the page. */
  settle(): Promise<void> {
    return this.slot.run((driver) => driver.settle());
  }

  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- it must also pass where the package is there
  /** @ts-ignore Playwright's `Page`, for what no step does. Its package is optional. */
  get browserPage(): import("playwright-core").Page {
    this.slot.takeWindow();
    return this.slot.read(({ browser }) => browser.playwrightPage);
  }

  /** Such as "Escape" or "Control+a", wherever the focus is. */
  pressKey(key: string): Promise<void> {
    return this.slot.run(({ browser }) => browser.pressKey(key));
  }

  dismissNextDialog(): void {
    this.#answerDialog("dismiss");
  }

  answerNextDialog(text: string): void {
    this.#answerDialog({ text });
  }

  switchToMainPage(): Promise<void> {
    return this.slot.run(({ browser }) => browser.switchToFrame(undefined));
  }

  /** In pixels, for the rest of the session. Without a browser, it counts for `styleSheets`. */
  resizeWindow(width: number, height: number): Promise<void> {
    return this.slot.run((driver) => resizeWindow(driver, width, height));
  }

  /** By its title or its address. In a real browser only. */
  switchToWindow(name: string): Promise<void> {
    return this.slot.run((driver) => driver.browser.switchToWindow((windows) => findWindow(driver, windows, name)));
  }

  closeWindow(): Promise<void> {
    return this.slot.run(({ browser }) => browser.closeWindow());
  }

  /** A PNG of the whole page, with secrets blotted out. */
  screenshot(): Promise<Buffer> {
    return this.slot.run(({ browser }) => browser.screenshot());
  }

  /** Closes the session's connections, and stops a `server` that no other session uses. */
  close(): Promise<void> {
    return this.slot.close();
  }

  #answerDialog(answer: DialogAnswer): void {
    this.slot.takeWindow();
    this.#inTurn(({ dialogs }) => dialogs.addAnswer(answer));
  }

  #inTurn(work: (driver: Driver) => unknown): void {
    this.slot.start((driver) => driver.inTurn(() => work(driver)));
  }
}
