import type { Frame } from "playwright-core";
import { IN_PAGE_MS } from "../../common/timings.js";
import { watchActivity, type Activity } from "./in-page/activity.js";
import { makeAiming, type Aim, type Aiming } from "./in-page/aim.js";
import { makeClickGuard, type ClickGuard } from "./in-page/click-guard.js";
import { makeControls, type Controls } from "./in-page/controls.js";
import { makeCopier, type Copier } from "./in-page/copy.js";
import { watchFeatures } from "./in-page/features.js";
import { makeKeys, type Keys, type Point } from "./in-page/keys.js";
import { makeLooking, type Looking } from "./in-page/look.js";
import { makeReach } from "./in-page/reach.js";
import { makeStateReader } from "./in-page/states.js";
import { makeStyleInputs } from "./in-page/style-inputs.js";
import { makeTyping, type Typing } from "./in-page/typing.js";
import { makeStyleReader } from "./in-page/styles.js";
import { watchTimers } from "./in-page/timers.js";
import { isGone } from "./playwright-internals.js";

/** Our code in the page. */
type InPage = Keys & Activity & Aiming & ClickGuard & Controls & Looking & Typing & Pick<Copier, "copy">;

const IN_PAGE = 'globalThis[Symbol.for("cucumber-htmldriver")]';
const ABSENT = "Our code is absent.";

export const IN_PAGE_SCRIPT = `void (${IN_PAGE} ??= (() => {
  const keys = (${String(makeKeys)})();
  const features = (${String(watchFeatures)})(keys);
  const timings = ${JSON.stringify(IN_PAGE_MS)};
  const timers = (${String(watchTimers)})(features, timings);
  const activity = (${String(watchActivity)})(features, timers, timings);
  const reach = (${String(makeReach)})(keys);
  const aiming = (${String(makeAiming)})(keys, features, reach, activity);
  const controls = (${String(makeControls)})(keys, features);
  const readStates = (${String(makeStateReader)})(keys, reach);
  const styles = (${String(makeStyleReader)})();
  const copier = (${String(makeCopier)})(keys, activity, readStates, styles, (${String(makeStyleInputs)})(keys, features));
  const clickGuard = (${String(makeClickGuard)})(keys, features, activity, aiming, copier.textOf);
  return {
    ...keys, ...activity, ...aiming, ...controls, ...copier, ...clickGuard,
    ...(${String(makeLooking)})(activity, controls, copier, clickGuard),
    ...(${String(makeTyping)})(keys, activity, features),
  };
})())`;

/** For a tab's main frame, a way to evaluate that takes half the time of Playwright's. */
export const directEvaluators = new WeakMap<Frame, (expression: string) => Promise<unknown>>();

/** Calls our code in a frame. Returns nothing if the frame's document went away meanwhile. */
export async function callInPage<Name extends keyof InPage>(
  frame: Frame,
  name: Name,
  ...args: Parameters<InPage[Name]>
): Promise<Awaited<ReturnType<InPage[Name]>> | undefined> {
  const call = `${IN_PAGE}.${name}(${args.map((argument) => JSON.stringify(argument) ?? "undefined").join()})`;
  try {
    const evaluate =
      directEvaluators.get(frame) ?? ((expression: string): Promise<unknown> => frame.evaluate(expression));
    let result = await evaluate(`${IN_PAGE} ? ${call} : ${JSON.stringify(ABSENT)}`);
    // Where scripts are off, or the document was there before we were.
    if (result === ABSENT) result = await evaluate(`${IN_PAGE_SCRIPT}, ${call}`);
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
  return (await callInParent(frame, "aimThrough", point)) as Aim;
}

/** Whether each frame around this one shows it. */
export async function isFrameShown(frame: Frame): Promise<boolean> {
  const parent = frame.parentFrame();
  try {
    return !parent || ((await callInParent(frame, "isFrameShown")) === true && (await isFrameShown(parent)));
  } catch (error) {
    if (isGone(error)) return false;
    throw error;
  }
}

/** Calls our code in a frame's parent, with the frame's element first. */
async function callInParent(frame: Frame, name: "aimThrough" | "isFrameShown", point?: Point): Promise<unknown> {
  const element = await frame.frameElement();
  await callInPage(frame.parentFrame()!, "changes");
  return element.evaluate(
    (iframe, call) => {
      const inPage = Reflect.get(globalThis, Symbol.for("cucumber-htmldriver")) as InPage;
      return inPage[call.name](iframe as Element, call.point!);
    },
    { name, point },
  );
}
