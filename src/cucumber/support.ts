import { cached } from "../common/collections.js";
import { Registry } from "../steps/registry.js";
import { supportIdentity, whenSupportIsLoaded, type DefinedStep } from "./internals.js";

const loaded = new WeakMap<object, Support>();

/** The support code that Cucumber has loaded, or is loading. */
export class Support extends Registry {
  /** The functions that `steps()` has made. Their inner steps have limits of their own. */
  readonly composed = new WeakSet<object>();
  /** Absent until all of it has loaded. */
  steps: DefinedStep[] | undefined;

  static get current(): Support {
    return cached(loaded, supportIdentity(), () => new Support());
  }

  private constructor() {
    super();
    whenSupportIsLoaded((steps) => {
      this.steps = steps;
      for (const step of steps) if (this.composed.has(step.givenCode)) step.liftLimits();
    });
  }
}
