import { Should, When } from "../step.js";

export const gestures = {
  drag: When(
    "I drag {string} to {string}{within}",
    {
      sample: ["Pears", "Figs"],
      note: "Each is a link, button, field or text. An item with a handle is dragged by that.",
    },
    ({ page }, name, target) => page.drag(name, target),
  ),
  doubleClick: When("I double-click {string}{within}", { sample: ["Lamp"] }, ({ page }, name) =>
    page.doubleClick(name),
  ),
  rightClick: When("I right-click {string}{within}", { sample: ["Lamp"] }, ({ page }, name) => page.rightClick(name)),
  scrollTo: When(
    "I scroll to {string}{within}",
    { sample: ["Reviews"], note: "Also without a browser." },
    ({ page }, name) => page.scrollTo(name),
  ),
  scrollToBottom: When(
    "I scroll to the bottom{within}",
    { sample: [], note: "Of the page, or of the scope's own scrolling box. Also without a browser." },
    ({ page }) => page.scrollToBottom(),
  ),
  resizeWindow: When(
    "I resize the window to {int} by {int}",
    { sample: [390, 844], note: "In pixels. Also without a browser, for `styleSheets`." },
    ({ session }, width, height) => session.resizeWindow(width, height),
  ),
  switchToWindow: When(
    "I switch to the {string} window",
    { sample: ["Bill"], note: "By title or path." },
    ({ session }, name) => session.switchToWindow(name),
  ),
  closeWindow: When(
    "I close the window",
    { sample: [], note: "Returns to the one that was in front before." },
    ({ session }) => session.closeWindow(),
  ),
  hasFocus: Should("the {string} field should have the focus{within}", { sample: ["Town"] }, ({ page }, field) =>
    page.assertFocused(field),
  ),
};
