// What goes with a page between the drivers, besides its bytes and its fields' values.
import type { Element } from "domhandler";
import type { Frame } from "playwright-core";
import { has } from "../../common/dom.js";
import type { LoadedPage } from "../../visit/loaded-page.js";
import { callInPage } from "./page-bridge.js";
import type { LivePage } from "./snapshot/live-page.js";

/** Opens and closes the browser's `details`, dialogs and popovers as the visitor had. */
export async function carryOpenParts(frame: Frame, from: LoadedPage, to: LivePage): Promise<void> {
  const parts = openableIn(to);
  for (const [position, original] of openableIn(from).entries()) {
    const part = parts[position];
    const isOpen = from.visibility.isOpen(original);
    if (part?.name !== original.name || to.visibility.isOpen(part) === isOpen || has(original, "open") === isOpen)
      continue;
    await callInPage(frame, "setOpen", to.keyOf(part), isOpen, from.modal === original);
  }
}

function openableIn({ dom }: LoadedPage): Element[] {
  return dom.elements.filter((element) => /^(details|dialog)$/.test(element.name) || has(element, "popover"));
}

/** A snapshot has only the names of chosen files. */
export async function readChosenFiles(frame: Frame, page: LivePage): Promise<void> {
  for (const input of page.forms.controls) {
    const files = page.forms.files(input);
    const contents = files.length ? await callInPage(frame, "readFiles", page.keyOf(input)) : undefined;
    if (!contents) continue;
    const whole = files.map((file, position) => ({ ...file, content: Buffer.from(contents[position]!, "base64") }));
    page.forms.setFiles(input, whole);
  }
}
