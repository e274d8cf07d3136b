import { attachScreenshot } from "../attachments.js";
import { css, Then, When } from "../step.js";

export const browser = [
  When(
    "I turn JavaScript on",
    {
      sample: [],
      note: "Moves the session into a real browser, with its cookies, headers, page and what was typed. Needs no setting.",
    },
    ({ session }) => session.turnJavaScriptOn(),
  ),
  When("I turn JavaScript off", { sample: [], note: "Moves it back." }, ({ session }) => session.turnJavaScriptOff()),
  When(
    "I hover over {string}{within}",
    { sample: ["Help"], note: "A link, button, field or text." },
    ({ page }, name) => page.hover(name),
  ),
  When(
    "I click the {string} element{within}",
    { sample: [css(".card")], note: "Any element, by selector or a name from `regions`." },
    ({ page }, selector) => page.clickElement(selector),
  ),
  When(
    "I type {string} into {string}{within}",
    { sample: ["Hu", "Town"], note: "Key by key, after what the field holds." },
    ({ page }, text, field) => page.type(text, field),
  ),
  When(
    "I press the {string} key",
    { sample: ["Escape"], note: "Wherever the focus is. Also `Control+a` and the like." },
    ({ session }, key) => session.pressKey(key),
  ),
  When(
    "I dismiss the next dialog",
    { sample: [], note: "Otherwise dialogs are accepted. Several answers go to dialogs in turn." },
    ({ session }) => session.dismissNextDialog(),
  ),
  When("I answer the next dialog with {string}", { sample: ["Kim"] }, ({ session }, text) =>
    session.answerNextDialog(text),
  ),
  Then(
    "I should have been asked {string}",
    { sample: ["Really?"], note: "The text of any dialog of the last action, or whole words of it." },
    ({ session }, text) => session.assertAsked(text),
  ),
  Then("I should not have been asked {string}", { sample: ["Really?"] }, ({ session }, text) =>
    session.not.assertAsked(text),
  ),
  When(
    "I switch to the {string} frame{within}",
    { sample: [css("Payment")], note: "By title, name or selector." },
    ({ page }, frame) => page.switchToFrame(frame),
  ),
  When("I switch to the main page", { sample: [] }, ({ session }) => session.switchToMainPage()),
  When("I take a screenshot", { sample: [], note: "Into the report." }, ({ world }) => attachScreenshot(world)),
];
