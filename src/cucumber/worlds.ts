import { world as worldProxy, type IWorldOptions } from "@cucumber/cucumber";
import { cached } from "../common/collections.js";
import { Session } from "../api/session.js";
import type { Settings } from "../settings/settings.js";
import { CucumberRun } from "./run.js";
import { HtmlWorld } from "./world.js";
import type { DriverSlot } from "../session/slot.js";
import { secretHider } from "../visit/view.js";

const companions = new WeakMap<object, HtmlWorld>();

/** The `HtmlWorld` that the built-in steps use with this World: the World itself, or one that is kept beside it. */
export function htmlWorldOf(world: object): HtmlWorld {
  // Cucumber's `world` is one object for all scenarios.
  const scenario = CucumberRun.current?.scenario;
  if (world === worldProxy && scenario) return htmlWorldOf(scenario.world);
  if (world instanceof HtmlWorld) return world;
  return cached(companions, world, () => {
    const { attach = () => {}, log = () => {}, link = () => {} } = world as Partial<IWorldOptions<unknown>>;
    const companion = new HtmlWorld({ attach, log, link, parameters: parametersOf(world) } as IWorldOptions);
    const own: unknown = Object.getOwnPropertyDescriptor(world, "session")?.value;
    if (own instanceof Session) companion.adoptSession(own);
    return companion;
  });
}

/** A World of a team's own need not keep its parameters. @internal */
export function parametersOf(world: object): Settings {
  return (world as Partial<IWorldOptions<Settings>>).parameters ?? CucumberRun.current?.settings ?? {};
}

/** Gives a World that has no `session` ours, until it sets one of its own. @internal */
export function lendSession(world: object): void {
  if ("session" in world) return;
  Reflect.defineProperty(world, "session", {
    configurable: true,
    get: () => htmlWorldOf(world).session,
    set: (value: unknown) => Object.defineProperty(world, "session", { value, writable: true, enumerable: true }),
  });
}

/** That of the current session, without making one. @internal */
export function slotOf(world: HtmlWorld): DriverSlot | undefined {
  return world.openSessions.size ? world.session.slot : undefined;
}

/** @internal */
export function hideSecrets(world: HtmlWorld, text: string): string {
  const slot = slotOf(world);
  return slot ? secretHider(slot.driver)(text) : text;
}
