import { Given, Then, When } from "../step.js";

export const pages = [
  Given(
    "I am on the {} page",
    {
      sample: ["sign-in"],
      note: 'A key of `pages`, with or without "the" and "page". `home` is `/` unless it is named there.',
    },
    ({ session }, name) => session.visit(session.pageCalled(name)),
  ),
  When("I go to the {} page", { sample: ["sign-in"] }, ({ session }, name) => session.visit(session.pageCalled(name))),
  When("I visit the {} page", { sample: ["sign-in"] }, ({ session }, name) => session.visit(session.pageCalled(name))),
  Then("I should be on the {} page", { sample: ["sign-in"] }, ({ session }, name) =>
    session.assertPath(session.pageCalled(name)),
  ),
  Then("I should not be on the {} page", { sample: ["sign-in"] }, ({ session }, name) =>
    session.not.assertPath(session.pageCalled(name)),
  ),
];
