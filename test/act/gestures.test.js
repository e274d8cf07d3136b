import { test } from "node:test";
import { browserless } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { open } from "../support/servers.js";

const PAGE =
  "<style>@media (min-width: 600px) { nav { display: none } }</style><nav>Menu</nav><h2>Reviews</h2><input aria-label=Town>";

test("a resized window has its own styles, on this page and the next, and keeps what was typed", async (t) => {
  const { session } = await open(t, PAGE, { styleSheets: true });
  session.not.assertText("Menu");
  session.fill("Town", "Hull");
  await session.resizeWindow(390, 844);
  session.assertText("Menu");
  session.assertValue("Town", "Hull");
  await session.reload();
  session.assertText("Menu");
  await fails(() => session.resizeWindow(1.5, 9), "usage");
});

test("scrolling needs only that the thing is there", async (t) => {
  const { session } = await open(t, PAGE);
  await session.scrollTo("Reviews");
  await session.scrollToBottom();
  await fails(() => session.scrollTo("Reveiws"), "missing", /Did you mean "Reviews"/);
});

test("the other gestures ask for a browser", browserless("they work there"), async (t) => {
  const { session } = await open(t, PAGE);
  const calls = [
    ["drag", "Menu", "Reviews"],
    ["doubleClick", "Menu"],
    ["rightClick", "Menu"],
    ["switchToWindow", "/"],
    ["closeWindow"],
    ["assertFocused", "Town"],
    ["assertSelector", "input:focus"],
  ];
  for (const [method, ...args] of calls) await fails(() => session[method](...args), "needs-javascript");
});
