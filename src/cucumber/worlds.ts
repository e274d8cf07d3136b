import { world as worldProxy, type IWorldOptions } from "@cucumber/cucumber";
import { cached } from "../common/collections.js";
import { Session } from "../api/session.js";
import { HtmlWorld } from "./world.js";
import type { DriverSlot } from "../session/slot.js";
import { secretHider } from "../visit/view.js";

const companions = new WeakMap<object, HtmlWorld>();
let runParameters: unknown;
let scenarioWorld: object | undefined;

/** A World of a team's own need not keep its parameters, so the run's are noted. @internal */
export function noteRunParameters(parameters: unknown): void {
  runParameters = parameters;
}

/** @internal */
export function noteScenarioWorld(world: object): void {
  scenarioWorld = world;
}

/** Cucumber's own World for the scenario under way, which may be a team's. @internal */
export function currentWorld(): object {
  return scenarioWorld!;
}

/** The `HtmlWorld` that the built-in steps use in this World's scenario: the World itself, or one kept beside it. */
export function htmlWorldOf(world: object): HtmlWorld {
  // Cucumber's `world` is one object for all scenarios.
  if (world === worldProxy && scenarioWorld) return htmlWorldOf(scenarioWorld);
  if (world instanceof HtmlWorld) return world;
  return cached(companions, world, () => {
    const {
      attach = () => {},
      log = () => {},
      link = () => {},
      parameters = runParameters,
    } = world as Partial<IWorldOptions<unknown>>;
    const companion = new HtmlWorld({ attach, log, link, parameters } as IWorldOptions);
    const own: unknown = Object.getOwnPropertyDescriptor(world, "session")?.value;
    if (own instanceof Session) companion.adoptSession(own);
    return companion;
  });
}

/** @internal */
export function parametersOf(world: object): unknown {
  return (world as Partial<IWorldOptions<unknown>>).parameters ?? runParameters;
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
