import { css, Should, When } from "../step.js";

export const browser = {
  turnJavaScriptOn: When(
    "I turn JavaScript on",
    {
      sample: [],
      note: "Moves the session into a real browser, with its cookies, headers, page and what was typed. Needs no setting.",
    },
    ({ session }) => session.turnJavaScriptOn(),
  ),
  turnJavaScriptOff: When("I turn JavaScript off", { sample: [], note: "Moves it back." }, ({ session }) =>
    session.turnJavaScriptOff(),
  ),
  hover: When(
    "I hover over {string}{within}",
    { sample: ["Help"], note: "A link, button, field or text." },
    ({ page }, name) => page.hover(name),
  ),
  clickElement: When(
    "I click the {string} element{within}",
    { sample: [css(".card")], note: "Any element, by selector or a name from `regions`." },
    ({ page }, selector) => page.clickElement(selector),
  ),
  type: When(
    "I type {string} into {string}{within}",
    { sample: ["Hu", "Town"], note: "Key by key, after what the field holds." },
    ({ page }, text, field) => page.type(text, field),
  ),
  pressKey: When(
    "I press the {string} key",
    { sample: ["Escape"], note: "Wherever the focus is. Also `Control+a` and the like." },
    ({ session }, key) => session.pressKey(key),
  ),
  dismissDialog: When(
    "I dismiss the next dialog",
    { sample: [], note: "Otherwise dialogs are accepted. Several answers go to dialogs in turn." },
    ({ session }) => session.dismissNextDialog(),
  ),
  answerDialog: When("I answer the next dialog with {string}", { sample: ["Kim"] }, ({ session }, text) =>
    session.answerNextDialog(text),
  ),
  wasAsked: Should(
    "I should have been asked {string}",
    { sample: ["Really?"], note: "The text of any dialog of the last action, or whole words of it." },
    ({ session }, text) => session.assertAsked(text),
  ),
  switchToFrame: When(
    "I switch to the {string} frame{within}",
    { sample: [css("Payment")], note: "By title, name or selector." },
    ({ page }, frame) => page.switchToFrame(frame),
  ),
  switchToMainPage: When("I switch to the main page", { sample: [] }, ({ session }) => session.switchToMainPage()),
  takeScreenshot: When("I take a screenshot", { sample: [], note: "Into the report." }, ({ runner }) =>
    runner.attachScreenshot(),
  ),
};
