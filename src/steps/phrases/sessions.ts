import { css, Given, When } from "../step.js";

export const sessions = {
  switchSession: When(
    "I switch to the {string} session",
    { sample: ["alice"], note: "Each name has its own cookies, headers, page and history. The first is `default`." },
    ({ world }, name) => world.switchSession(name),
  ),
  setHeader: Given(
    "I set the {string} header to {string}",
    { sample: ["Accept-Language", "de"], note: "Sent to the app's own origin only." },
    ({ session }, name, value) => session.setHeader(name, value),
  ),
  useBasicAuthentication: Given(
    "I use basic authentication as {string} with password {string}",
    { sample: ["ann", "pw"], note: "Sent to the app's own origin only." },
    ({ session }, user, password) => session.useBasicAuthentication(user, password),
  ),
  setCookie: Given("I set the cookie {string} to {string}", { sample: ["theme", "dark"] }, ({ session }, name, value) =>
    session.setCookie(name, value),
  ),
  clearCookies: When("I clear my cookies", { sample: [] }, ({ session }) => session.clearCookies()),
  rememberText: When(
    "I remember the text of {string} as {string}{within}",
    { sample: [css(".order-id"), "order"], note: "From then on `${order}` stands for it." },
    async ({ world, session, page }, selector, name) => {
      // A real browser waits for the element in a check, and not in a getter.
      page.assertSelector(selector);
      await session.settle();
      world.remember(name, page.text(selector));
    },
  ),
};
