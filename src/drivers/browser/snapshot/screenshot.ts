import type { Element } from "domhandler";
import type { Frame, Page } from "playwright-core";
import { ancestor, isTag, isText } from "../../../common/dom.js";
import { withoutUnseen } from "../../../common/text.js";
import { SCREENSHOT_MS } from "../../../common/timings.js";
import { controlType } from "../../../form/controls.js";
import { callInPage } from "../page-bridge.js";
import type { Snapshot } from "../in-page/snapshot.js";
import type { LivePage } from "./live-page.js";
import { isPassword } from "../../../page/passwords.js";

const TALLEST = 6000;

/** A PNG of the whole page, with each element that shows a secret blotted out. */
export async function screenshot(
  page: Page,
  read: (snapshot: Snapshot) => LivePage,
  hide: (text: string) => string,
): Promise<Buffer> {
  const isSecret = (text: string): boolean => [text, withoutUnseen(text)].some((each) => hide(each) !== each);
  async function maskSecrets(frame: Frame): Promise<void> {
    const copy = await callInPage(frame, "copy", true);
    if (!copy) return;
    const live = read(JSON.parse(copy) as Snapshot);
    const keysOf = (elements: Element[]): number[] => elements.map((element) => live.keyOf(element));
    const generated = (await callInPage(frame, "generatedTexts", keysOf(live.dom.elements))) ?? [];
    const byStyle = live.dom.elements.filter((element, at) => {
      const [marker = "", before = "", after = ""] = generated[at] ?? [];
      const text = before || after ? live.text(element) : "";
      return [marker, before, after].some(isSecret) || (!isSecret(text) && isSecret(before + text + after));
    });
    await callInPage(frame, "mask", keysOf([...elementsWithSecrets(live, isSecret), ...byStyle]));
  }
  const frames = page.frames().filter((frame) => frame.url());
  await Promise.all(frames.map(maskSecrets));
  try {
    const clip = { x: 0, y: 0, width: page.viewportSize()?.width ?? TALLEST, height: TALLEST };
    return await page.screenshot({ fullPage: true, clip, caret: "initial", timeout: SCREENSHOT_MS });
  } finally {
    await Promise.all(frames.map((frame) => callInPage(frame, "mask", [])));
  }
}

/** The innermost that show one: in their own text, across their children's, or as a field. */
function elementsWithSecrets(page: LivePage, isSecret: (text: string) => boolean): Element[] {
  const isInText = (element: Element): boolean => isSecret(page.text(element));
  function showsSecret(element: Element): boolean {
    const { placeholder = "", alt = "", label = "" } = element.attribs;
    if ([placeholder, alt, label].some(isSecret)) return true;
    if (element.name === "input" || element.name === "textarea") {
      const value = page.forms.value(element);
      if (controlType(element) === "password") return false;
      return (
        (isPassword(page, element) && value !== "") ||
        isSecret(value) ||
        page.forms.files(element).some(({ filename }) => isSecret(filename))
      );
    }
    if (element.children.some((child) => isText(child) && isSecret(child.data))) return true;
    return isInText(element) && !element.children.some((child) => isTag(child) && isInText(child));
  }
  return page.dom.elements.filter(showsSecret).map((element) => ancestor(element, "select") ?? element);
}
