import { When } from "../step.js";

export const authoring = {
  pause: When("I pause", { sample: [], note: "Opens a prompt on the scenario's session." }, ({ runner }) =>
    runner.pause(),
  ),
};
