import { ENGLISH, type Language } from "./language/language.js";
import type { Step } from "./step.js";

/** What one of Cucumber's runs has been given. */
export class Registry {
  /** Empty until the steps are registered. */
  readonly groups = new Set<string>();
  readonly languages: Language[] = [ENGLISH];
  /** Those that are defined, and those that were omitted. */
  readonly settled = new Set<Step>();
}
