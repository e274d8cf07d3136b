export { HtmlDriverError } from "./common/errors.js";
export type { FieldValue, FieldValues, Upload } from "./act/fill/values.js";
export type { Form } from "./api/form.js";
export type { Scope } from "./api/scope.js";
export { Session } from "./api/session.js";
export type { Settings } from "./settings.js";
export { addSteps, registerSteps } from "./steps/register-steps.js";
export { htmlWorldOf } from "./steps/worlds.js";
export { HtmlWorld } from "./world.js";
