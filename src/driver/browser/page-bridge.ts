import type { Frame } from "playwright-core";
import { watchActivity, type Activity } from "./in-page/activity.js";
import { makeAiming, type Aim, type Aiming, type Point } from "./in-page/aim.js";
import { makeControls, type Controls } from "./in-page/controls.js";
import { makeCopier } from "./in-page/copy.js";
import { makeKeys, type Keys } from "./in-page/keys.js";
import { makeLook, type Look } from "./in-page/look.js";

/** Our code in the page. */
type InPage = Keys & Aiming & Controls & Activity & { look: Look; copy: ReturnType<typeof makeCopier> };

const IN_PAGE = 'globalThis[Symbol.for("cucumber-htmldriver")]';
const ABSENT = "Our code is absent.";

export const IN_PAGE_SCRIPT = `void (${IN_PAGE} ??= (() => {
  const keys = (${String(makeKeys)})();
  const activity = (${String(watchActivity)})();
  const controls = (${String(makeControls)})(keys);
  const copy = (${String(makeCopier)})(keys);
  const look = (${String(makeLook)})(activity, controls, copy);
  return { ...keys, ...activity, ...(${String(makeAiming)})(keys), ...controls, copy, look };
})())`;

/** Calls our code in a frame. Returns nothing if the frame's document went away meanwhile. */
export async function ask<Name extends keyof InPage>(
  frame: Frame,
  name: Name,
  ...args: Parameters<InPage[Name]>
): Promise<Awaited<ReturnType<InPage[Name]>> | undefined> {
  const call = `${IN_PAGE}.${name}(${args.map((argument) => JSON.stringify(argument) ?? "undefined").join()})`;
  try {
    let result = await frame.evaluate(`${IN_PAGE} ? ${call} : ${JSON.stringify(ABSENT)}`);
    // Where scripts are off, or the document was there before we were.
    if (result === ABSENT) result = await frame.evaluate(`${IN_PAGE_SCRIPT}, ${call}`);
    return result as Awaited<ReturnType<InPage[Name]>>;
  } catch (error) {
    if (isGone(error)) return undefined;
    throw error;
  }
}

/** The frame that an `iframe` element shows. */
export async function frameIn(parent: Frame, key: number): Promise<Frame | undefined> {
  const handle = await parent.evaluateHandle<Element>(`${IN_PAGE}.elementFor(${key})`);
  return (await handle.asElement()?.contentFrame()) ?? undefined;
}

/** From a point in a frame to the same point in its parent. */
export async function aimThrough(frame: Frame, point: Point): Promise<Aim> {
  const element = await frame.frameElement();
  await frame.parentFrame()!.evaluate(IN_PAGE_SCRIPT);
  return element.evaluate((iframe, inner) => {
    const inPage = Reflect.get(globalThis, Symbol.for("cucumber-htmldriver")) as InPage;
    return inPage.aimThrough(iframe as Element, inner);
  }, point);
}

/** Whether Playwright failed because a document, frame or tab went away under it. It has no error types for these. */
export function isGone(error: unknown): boolean {
  return /context was destroyed|Cannot find context|frame (was|got|has been) detached|has been closed|Target closed/i.test(
    String(error),
  );
}
