import { setTimeout } from "node:timers/promises";
import type { FileChooser } from "playwright-core";
import { closest } from "../../../../common/dom.js";
import { HtmlDriverError } from "../../../../common/errors.js";
import { quote } from "../../../../common/message.js";
import { CHOOSER_MS } from "../../../../common/timings.js";
import { isSubmitButton } from "../../../../form/controls.js";
import type { ChosenFile } from "../../../../form/state.js";
import { leadsNowhere } from "../../../../page/script-markup.js";
import { callInPage } from "../../page-bridge.js";
import { keyOf } from "../action.js";
import type { Part, WidgetTools, WidgetUse } from "./widget-use.js";

/** Clicks the element and answers the file chooser. If none opens, drops the files on it. */
export async function upload(use: WidgetUse, tools: WidgetTools, part: Part, files: ChosenFile[]): Promise<void> {
  const leavesPage = closest(
    part(),
    (each) =>
      (each.name === "a" && !leadsNowhere(each)) ||
      (isSubmitButton(each) && use.page.forms.ownerOf(each) !== undefined),
  );
  if (leavesPage)
    throw new HtmlDriverError(
      "bad-value",
      `${quote(use.name)} is a link or a button that submits a form, and takes no file.`,
    );
  const chooser = await clickForChooser(use, tools, part);
  if (chooser) {
    if (files.length > 1 && !chooser.isMultiple())
      throw use.failure("bad-value", `${use.subject} takes 1 file, but was given ${files.length}.`);
    const payloads = files.map(({ filename, contentType, content }) => ({
      name: filename,
      mimeType: contentType,
      buffer: Buffer.from(content),
    }));
    return tools.retrier.act(() => chooser.setFiles(payloads, { timeout: 0 }));
  }

  const copies = files.map(({ filename, contentType, content }) => ({
    filename,
    contentType,
    base64: Buffer.from(content).toString("base64"),
  }));
  const [textBefore, requestsBefore] = [use.page.text(), tools.pending.events];
  let isTaken: boolean | undefined;
  await use.do("dropped the file on it", part, (target) =>
    tools.input.inView(
      target,
      async () => void (isTaken = await callInPage(tools.window.frame, "dropFiles", keyOf(target), copies)),
    ),
  );
  await use.until(() => {
    // Many pages take every drop, only so that the browser does not open the file.
    if (isTaken && (use.page.text() !== textBefore || tools.pending.events > requestsBefore)) return;
    throw use.failure(
      "missing",
      `${quote(use.name)} opened no file chooser, and took no file that was dropped on it.`,
      {
        "By hand": {
          lines: [
            `I click ${quote(use.name)}`,
            `I attach the file ${quote(files[0]?.filename ?? "")} to "what then appears"`,
          ],
        },
      },
    );
  });
}

async function clickForChooser(use: WidgetUse, { window }: WidgetTools, part: Part): Promise<FileChooser | undefined> {
  const { page } = window.tab;
  let take!: (chooser: FileChooser) => void;
  const opened = new Promise<FileChooser>((resolve) => (take = resolve));
  page.on("filechooser", take);
  const waiting = new AbortController();
  try {
    await use.click(part, "it");
    return await Promise.race([opened, setTimeout(CHOOSER_MS, undefined, waiting)]);
  } finally {
    waiting.abort();
    page.off("filechooser", take);
  }
}
