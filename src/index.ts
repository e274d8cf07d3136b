export { HtmlDriverError } from "./common/errors.js";
export type { FieldValue, FieldValues, Upload } from "./session/fill/values.js";
export type { Form } from "./session/form.js";
export type { Scope } from "./session/scope.js";
export { Session } from "./session/session.js";
export type { Settings } from "./settings.js";
export { registerSteps } from "./steps/register-steps.js";
export { htmlWorldOf } from "./steps/worlds.js";
export { HtmlWorld } from "./world.js";
