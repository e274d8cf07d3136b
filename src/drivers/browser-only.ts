import type { Element } from "domhandler";
import type { Page } from "playwright-core";
import type { Gesture } from "../visit/gesture.js";
import type { OpenWindow } from "../visit/view.js";

/** What only the real browser's driver can do. */
export interface BrowserOnly {
  readonly playwrightPage: Page;
  perform(plan: () => Gesture): Promise<void>;
  pressKey(key: string): Promise<void>;
  /** Nothing means the main page. */
  switchToFrame(find: (() => Element) | undefined): Promise<void>;
  switchToWindow(find: (windows: OpenWindow[]) => OpenWindow): Promise<void>;
  closeWindow(): Promise<void>;
  /** A PNG, without secrets. */
  screenshot(): Promise<Buffer>;
}
