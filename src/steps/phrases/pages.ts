import { addressOf } from "../language/page-names.js";
import { Should, Visit, When } from "../step.js";

export const pages = {
  beOnPage: Visit(
    "I am on the {} page",
    {
      sample: ["sign-in"],
      note: 'A key of `pages`, with or without "the" and "page". `home` is `/` unless it is named there.',
    },
    ({ session, language }, name) => addressOf(session, language, name),
  ),
  goToPage: When("I go to the {} page", { sample: ["sign-in"] }, ({ session, language }, name) =>
    session.visit(addressOf(session, language, name)),
  ),
  visitPage: When("I visit the {} page", { sample: ["sign-in"] }, ({ session, language }, name) =>
    session.visit(addressOf(session, language, name)),
  ),
  isOnPage: Should("I should be on the {} page", { sample: ["sign-in"] }, ({ world, session, language }, name) =>
    session.assertPath(addressOf(world.session, language, name)),
  ),
};
