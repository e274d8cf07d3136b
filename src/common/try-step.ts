/**
 * The `try` command runs a scenario of this one step. It sets this key on `globalThis` first, since the step must not
 * be defined in any other run, and the command shares no module with the support code.
 */
export const TRY_KEY = Symbol.for("cucumber-htmldriver.try");
export const TRY_STEP = "cucumber-htmldriver opens its prompt";
