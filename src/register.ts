import { registerSteps, setHtmlWorld } from "./cucumber/register-steps.js";

registerSteps();
setHtmlWorld();
