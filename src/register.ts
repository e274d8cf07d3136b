import { registerSteps, setHtmlWorld } from "./steps/register-steps.js";

registerSteps();
setHtmlWorld();
