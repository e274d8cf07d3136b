import type { Frame } from "playwright-core";
import { watchActivity, type Activity } from "./in-page/activity.js";
import { makeAiming, type Aim, type Aiming, type Point } from "./in-page/aim.js";
import { makeControls, type Controls } from "./in-page/controls.js";
import { makeCopier } from "./in-page/copy.js";
import { makeKeys, type Keys } from "./in-page/keys.js";
import { makeLook, type Look } from "./in-page/look.js";

/** Our code in the page. */
type Agent = Keys & Aiming & Controls & Activity & { look: Look; copy: ReturnType<typeof makeCopier> };

const AGENT = 'globalThis[Symbol.for("cucumber-htmldriver")]';
const ABSENT = "The agent is absent.";

export const AGENT_SCRIPT = `void (${AGENT} ??= (() => {
  const keys = (${String(makeKeys)})();
  const activity = (${String(watchActivity)})();
  const controls = (${String(makeControls)})(keys);
  const copy = (${String(makeCopier)})(keys);
  const look = (${String(makeLook)})(activity, controls, copy);
  return { ...keys, ...activity, ...(${String(makeAiming)})(keys), ...controls, copy, look };
})())`;

/** Calls the agent in a frame. Returns nothing if the frame's document went away meanwhile. */
export async function ask<Name extends keyof Agent>(
  frame: Frame,
  name: Name,
  ...args: Parameters<Agent[Name]>
): Promise<Awaited<ReturnType<Agent[Name]>> | undefined> {
  const call = `${AGENT}.${name}(${args.map((argument) => JSON.stringify(argument) ?? "undefined").join()})`;
  try {
    let result = await frame.evaluate(`${AGENT} ? ${call} : ${JSON.stringify(ABSENT)}`);
    // Where scripts are off, or the document was there before we were.
    if (result === ABSENT) result = await frame.evaluate(`${AGENT_SCRIPT}, ${call}`);
    return result as Awaited<ReturnType<Agent[Name]>>;
  } catch (error) {
    if (isGone(error)) return undefined;
    throw error;
  }
}

/** The frame that an `iframe` element shows. */
export async function frameIn(parent: Frame, key: number): Promise<Frame | undefined> {
  const handle = await parent.evaluateHandle<Element>(`${AGENT}.elementFor(${key})`);
  return (await handle.asElement()?.contentFrame()) ?? undefined;
}

/** From a point in a frame to the same point in its parent. */
export async function aimThrough(frame: Frame, point: Point): Promise<Aim> {
  const element = await frame.frameElement();
  await frame.parentFrame()!.evaluate(AGENT_SCRIPT);
  return element.evaluate((iframe, inner) => {
    const agent = Reflect.get(globalThis, Symbol.for("cucumber-htmldriver")) as Agent;
    return agent.aimThrough(iframe as Element, inner);
  }, point);
}

/** Whether Playwright failed because a document, frame or tab went away under it. It has no error types for these. */
export function isGone(error: unknown): boolean {
  return /context was destroyed|Cannot find context|frame (was|got|has been) detached|has been closed|Target closed/i.test(
    String(error),
  );
}
