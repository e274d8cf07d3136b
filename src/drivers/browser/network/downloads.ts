import { readFile, stat } from "node:fs/promises";
import type { Download, Page } from "playwright-core";
import { HtmlDriverError } from "../../../common/errors.js";
import { mime } from "../../../common/lazy-imports.js";
import { quote } from "../../../common/message.js";
import { tooLarge } from "../../../http/body.js";
import { parseDisposition } from "../../../http/disposition.js";
import { headerOf, type Response } from "../../../http/request.js";
import type { Outcome } from "../../../visit/view.js";
import type { BrowserWindow } from "../launch/window.js";

/** The files that the browser saves, as responses. */
export class Downloads {
  /** How many have been announced and have not begun. */
  #coming = 0;
  readonly #begun: Download[] = [];

  constructor(
    private readonly window: BrowserWindow,
    private readonly largest: number,
  ) {
    const watch = (page: Page): unknown =>
      page.on("download", (download) => {
        this.#coming--;
        this.#begun.push(download);
      });
    window.pages.forEach(watch);
    window.context.on("page", watch);
  }

  get isComing(): boolean {
    return this.#coming > 0;
  }

  /** Word of a download may come after the download itself. */
  expect(count: number): void {
    this.#coming += count;
  }

  /** Those that have begun since this was last asked, once they are whole. */
  take(): Promise<Outcome[]> {
    this.#coming = 0;
    return Promise.all(this.#begun.splice(0).map((download) => this.#read(download)));
  }

  async #read(download: Download): Promise<Outcome> {
    const { fetches, pages } = this.window.proxy;
    const failure = await download.failure();
    const exchange = fetches.latest(download.url()) ?? pages.get(download.url());
    await exchange?.done;
    if (exchange?.fault) throw exchange.fault;
    if (failure && exchange?.response && exchange.response.status >= 400) return { response: exchange.response };
    const suggested = download.suggestedFilename();
    if (failure) throw new HtmlDriverError("network", `The download of ${quote(suggested)} failed: ${failure}.`);

    const file = await download.path();
    if ((await stat(file)).size > this.largest) throw tooLarge(this.largest);
    const response = { ...(exchange?.response ?? madeByScript(download)), body: await readFile(file) };
    const { filename = suggested } = parseDisposition(headerOf(response, "content-disposition"));
    return { response, download: filename, savedAs: suggested };
  }
}

function madeByScript(download: Download): Omit<Response, "body"> {
  const headers = { "content-type": mime().getType(download.suggestedFilename()) ?? undefined };
  return { request: { method: "GET", url: new URL(download.url()) }, status: 200, headers };
}
